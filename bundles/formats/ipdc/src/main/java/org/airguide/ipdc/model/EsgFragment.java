package org.airguide.ipdc.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Texts;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.RecordFragment;
import org.airguide.base.model.XmlView;
import org.airguide.base.text.UntrustedText;

/** What all fragments share. On its own, it is ESGMain, auxiliary data or a private type. */
class EsgFragment extends RecordFragment {

  private static final Comparator<LenientElement> BEST_FIRST =
      Comparator.<LenientElement, Boolean>comparing(
              one -> !one.attribute("type").orElse("main").equals("main"))
          .thenComparingInt(
              one -> Arrays.asList("medium", "short").indexOf(one.attribute("length").orElse("")));

  final LenientElement root;

  EsgFragment(FragmentRecord record, LenientElement root) {
    super(record, root);
    this.root = root;
  }

  public final List<Rating> ratings() {
    List<Rating> ratings = root.each("ParentalGuidance", ClassificationSchemes::rating);
    ratings.removeIf(rating -> rating.label().isEmpty());
    return ratings;
  }

  public final List<String> serviceIds() {
    // The schema of ServiceBundle has "ServiceReff", and its text has the other.
    List<LenientElement> references = root.all("ServiceRef");
    references.addAll(root.all("ServiceReff"));
    return idsOf(references);
  }

  private static boolean isOfEpisode(LenientElement title) {
    return title.attribute("type").orElse("").equals("episodeTitle");
  }

  /** One text in each language: a main title before the others, and the longest form. */
  final Texts texts(LenientElement parent, String name) {
    List<LenientElement> all = parent.all(name);
    all.sort(BEST_FIRST);
    if (all.size() > 1 && !all.stream().allMatch(EsgFragment::isOfEpisode)) {
      all.removeIf(EsgFragment::isOfEpisode);
    }
    Map<String, String> byLanguage = new LinkedHashMap<>();
    for (LenientElement text : all) {
      String words = UntrustedText.collapse(text.text());
      if (!words.isEmpty()) {
        byLanguage.putIfAbsent(
            text.attribute("lang")
                .orElseGet(() -> root.attribute("lang").orElse(EsgVocabulary.DEFAULT_LANGUAGE)),
            words);
      }
    }
    return new Texts(byLanguage);
  }

  static List<String> idsOf(List<LenientElement> references) {
    List<String> ids = new ArrayList<>(references.size());
    references.forEach(one -> ids.add(one.attribute("IDRef").orElse("")));
    return XmlView.distinct(ids);
  }

  /** The local name of an element's xsi:type. */
  static String typeOf(LenientElement element) {
    String type = element.attribute("type").orElse("");
    return type.substring(type.indexOf(':') + 1);
  }
}
