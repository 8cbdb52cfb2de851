package org.airguide.ipdc.model;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Texts;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.RecordFragment;
import org.airguide.base.text.UntrustedText;

/** What all fragments share. On its own, it is ESGMain, auxiliary data or a private type. */
class EsgFragment extends RecordFragment {

  final LenientElement root;

  EsgFragment(FragmentRecord record, LenientElement root) {
    super(record, root);
    this.root = root;
  }

  public final List<Rating> ratings() {
    return root.all("ParentalGuidance").stream()
        .map(ClassificationSchemes::rating)
        .filter(rating -> !rating.label().isEmpty())
        .collect(Collectors.toList());
  }

  public final List<String> serviceIds() {
    // The schema of ServiceBundle has "ServiceReff", and its text has the other.
    return idsOf(
        Stream.concat(root.all("ServiceRef").stream(), root.all("ServiceReff").stream())
            .collect(Collectors.toList()));
  }

  /** One text in each language: a main title before the others, and the longest form. */
  final Texts texts(LenientElement parent, String name) {
    List<LenientElement> all = parent.all(name);
    all.sort(
        Comparator.<LenientElement, Boolean>comparing(
                one -> !one.attribute("type").orElse("main").equals("main"))
            .thenComparingInt(
                one ->
                    Arrays.asList("medium", "short").indexOf(one.attribute("length").orElse(""))));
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
    return references.stream()
        .map(one -> one.attribute("IDRef").orElse(""))
        .filter(id -> !id.isEmpty())
        .distinct()
        .collect(Collectors.toList());
  }

  /** The local name of an element's xsi:type. */
  static String typeOf(LenientElement element) {
    String type = element.attribute("type").orElse("");
    return type.substring(type.indexOf(':') + 1);
  }
}
