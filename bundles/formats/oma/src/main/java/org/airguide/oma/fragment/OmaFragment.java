package org.airguide.oma.fragment;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Terms;
import org.airguide.api.model.Texts;
import org.airguide.base.model.RecordFragment;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.element.ParentalRatings;
import org.airguide.oma.element.TermsOfUse;

/** What all fragments share. On its own, it is a fragment of a type that the standard lacks. */
class OmaFragment extends RecordFragment {

  private static final Set<String> REFERENCES =
      new HashSet<>(
          Arrays.asList(
              "ServiceReference",
              "ScheduleReference",
              "ContentReference",
              "AccessReference",
              "PreviewDataReference",
              "InteractivityDataReference",
              "PurchaseItemReference",
              "PurchaseChannelReference",
              "DependencyReference",
              "ExclusionReference"));

  private static final List<Preview.Usage> USAGES =
      Arrays.asList(
          Preview.Usage.UNSPECIFIED,
          Preview.Usage.SWITCHING,
          Preview.Usage.BROWSING,
          Preview.Usage.PREVIEW,
          Preview.Usage.BARKER,
          Preview.Usage.BLACKOUT);

  final DialectElement root;

  OmaFragment(FragmentRecord record, DialectElement root) {
    super(record, root);
    this.root = root;
  }

  @Override
  public Set<String> references() {
    return referencesBut("");
  }

  public final Texts names() {
    return root.texts("Name");
  }

  /** A head-end may split a description over several elements, and label only the last. */
  public final Texts descriptions() {
    List<DialectElement> parts = root.all("Description");
    if (parts.size() < 2) {
      return root.texts("Description");
    }
    Map<String, List<String>> pieces = new LinkedHashMap<>();
    Set<String> labelled =
        parts.stream()
            .map(DialectElement::language)
            .filter(tag -> !tag.isEmpty())
            .collect(Collectors.toSet());
    for (DialectElement part : parts) {
      String language =
          part.language().isEmpty() && labelled.size() == 1
              ? labelled.iterator().next()
              : part.language();
      String words = part.words();
      if (!words.isEmpty()) {
        List<String> before = pieces.computeIfAbsent(language, key -> new ArrayList<>());
        if (!before.equals(Collections.singletonList(words))) {
          before.add(words);
        }
      }
    }
    Map<String, String> byLanguage = new LinkedHashMap<>();
    pieces.forEach((language, words) -> byLanguage.put(language, String.join(" ", words)));
    return new Texts(byLanguage);
  }

  public final List<String> serviceIds() {
    return root.values("ServiceReference");
  }

  public final List<String> contentIds() {
    return root.values("ContentReference");
  }

  @Override
  public long weight() {
    return root.number("weight").orElse(LAST);
  }

  public final List<Rating> ratings() {
    return ParentalRatings.of(root);
  }

  @Override
  public final List<Terms> terms() {
    return root.each("TermsOfUse", TermsOfUse::new);
  }

  /** The draft leaves the numbers of {@code usage} open, so the published ones serve for both. */
  @Override
  public final Map<Preview.Usage, String> previewIds() {
    Map<Preview.Usage, String> ids = new TreeMap<>();
    for (DialectElement reference : root.all("PreviewDataReference")) {
      long usage = reference.number("usage").orElse(0);
      if (usage < USAGES.size() && !reference.plain().isEmpty()) {
        ids.putIfAbsent(USAGES.get((int) usage), reference.plain());
      }
    }
    return ids;
  }

  public final Map<String, Set<String>> scheduleWindows() {
    Map<String, Set<String>> windows = new LinkedHashMap<>();
    for (DialectElement reference : root.all("ScheduleReference")) {
      Set<String> ids = windows.computeIfAbsent(reference.plain(), id -> new LinkedHashSet<>());
      ids.addAll(reference.values("PresentationWindowIDRef"));
      reference
          .attribute("PresentationWindowIDRef")
          .ifPresent(list -> Collections.addAll(ids, list.split("\\s+", -1)));
      ids.remove("");
    }
    return windows;
  }

  final boolean isDraft() {
    return record.context() == FragmentEncoding.DRAFT_XML.context();
  }

  final Set<String> referencesBut(String leftOut) {
    Set<String> ids = new LinkedHashSet<>();
    for (DialectElement child : root.all()) {
      String name = child.publishedName();
      if (REFERENCES.contains(name) && !name.equals(leftOut)) {
        ids.add(child.plain());
      }
    }
    ids.remove("");
    return ids;
  }

  static Map<String, Set<String>> audienceOf(DialectElement owner) {
    Map<String, Set<String>> audience = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (DialectElement profile : owner.all("TargetUserProfile")) {
      profile
          .attribute("attributeName")
          .ifPresent(
              name ->
                  audience
                      .computeIfAbsent(name, key -> new LinkedHashSet<>())
                      .add(profile.attribute("attributeValue").orElse("")));
    }
    return audience;
  }

  /** The files of a FileDescription, which has the attributes of an FDT. */
  static List<FileEntry> filesOf(DialectElement owner) {
    List<FileEntry> files = new ArrayList<>();
    for (DialectElement description : owner.within("FileDescription")) {
      for (DialectElement file : description.all("File")) {
        Map<String, String> attributes = description.attributes();
        attributes.putAll(file.attributes());
        file.attribute("TOI")
            .filter(toi -> toi.matches("\\d{1,34}"))
            .ifPresent(toi -> files.add(new FileEntry(new BigInteger(toi), attributes)));
      }
    }
    return files;
  }
}
