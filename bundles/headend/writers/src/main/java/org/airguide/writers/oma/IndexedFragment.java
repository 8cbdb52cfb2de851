package org.airguide.writers.oma;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.airguide.api.model.Span;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.element.Genres;
import org.airguide.oma.fragment.FragmentTypes;
import org.airguide.oma.sgdu.SgduEntry;

/**
 * A fragment, with what queries ask of it. It does not change once its {@link OmaEditionIndex} is
 * linked.
 */
final class IndexedFragment {
  static final int SERVICE = FragmentTypes.numberOf("Service");
  static final int CONTENT = FragmentTypes.numberOf("Content");
  static final int SCHEDULE = FragmentTypes.numberOf("Schedule");
  static final int ACCESS = FragmentTypes.numberOf("Access");
  static final int PURCHASE_ITEM = FragmentTypes.numberOf("PurchaseItem");
  static final int PURCHASE_DATA = FragmentTypes.numberOf("PurchaseData");
  static final int PREVIEW = FragmentTypes.numberOf("PreviewData");
  static final int INTERACTIVITY = FragmentTypes.numberOf("InteractivityData");

  final SgduEntry entry;
  final IndexedSgdd sgdd;
  final int type;
  final int encoding;
  final boolean onAir;
  final Instant changed;
  final List<IndexedFragment> targets = new ArrayList<>(0);
  final List<IndexedFragment> referrers = new ArrayList<>(0);

  /** When it is on, or nothing if it is timeless. */
  final List<Span> windows = new ArrayList<>(0);

  /** Each is a query's key and a value that finds it. They go once they are in the index. */
  final ArrayList<String> terms = new ArrayList<>(0);

  /** The ids that it refers to, each with the times that it gives to that one. They go likewise. */
  Map<String, List<Span>> references = new LinkedHashMap<>();

  int position;

  IndexedFragment(FragmentVersioner.Edited edited, IndexedSgdd sgdd, boolean onAir) {
    DialectElement root = edited.source;
    this.entry = edited.whole;
    this.sgdd = sgdd;
    this.type = FragmentTypes.numberOf(root.name());
    this.encoding = edited.encoding;
    this.onAir = onAir;
    this.changed = edited.changed;
    addWindow(root.span("StartTime", "EndTime"), windows);
    walk(root, windows);
    if (type == SERVICE || type == CONTENT) {
      String key = "global" + root.name() + "ID";
      root.value(key).ifPresent(value -> terms.add(term(key, value)));
      root.values("ServiceType").forEach(value -> terms.add(term("serviceType", value)));
      for (DialectElement genre : root.all("Genre")) {
        terms.add(term("genre", Genres.of(genre).toString()));
        genre.attribute("href").ifPresent(href -> terms.add(term("genre", href)));
      }
      root.all("BroadcastArea").stream()
          .filter(area -> area.flag("polarity").orElse(true))
          .forEach(this::addCells);
    } else if (type == ACCESS) {
      root.within("BDSType")
          .forEach(
              system ->
                  terms.add(term("BroadcastAccess", system.value("Type").orElse(system.plain()))));
      root.within("UnicastServiceDelivery")
          .forEach(
              delivery -> terms.add(term("UnicastAccess", delivery.attribute("type").orElse(""))));
    }
  }

  static String term(String key, String value) {
    return key + "=" + value;
  }

  Stream<IndexedFragment> targets(int ofType) {
    return targets.stream().filter(fragment -> fragment.type == ofType);
  }

  Stream<IndexedFragment> referrers(int ofType) {
    return referrers.stream().filter(fragment -> fragment.type == ofType);
  }

  /** The last second of its validity counts. */
  boolean isValidAt(Instant time) {
    Span validity = entry.validity();
    return !time.isBefore(validity.start().orElse(time))
        && time.getEpochSecond() <= validity.end().orElse(time).getEpochSecond();
  }

  private void addCells(DialectElement area) {
    for (DialectElement cells : area.within("CellTargetArea")) {
      cells
          .values("CellArea")
          .forEach(
              cell -> terms.add(term("BDSCell", cells.attribute("type").orElse("") + "-" + cell)));
    }
  }

  private void walk(DialectElement parent, List<Span> times) {
    for (DialectElement child : parent.all()) {
      String name = child.publishedName();
      if (name.endsWith("Reference") || (name.endsWith("Ref") && !name.endsWith("IDRef"))) {
        List<Span> own = references.computeIfAbsent(child.plain(), id -> new ArrayList<>(0));
        int before = own.size();
        walk(child, own);
        times.addAll(new ArrayList<>(own.subList(before, own.size())));
      } else if (name.endsWith("Window")) {
        addWindow(child.span("startTime", "endTime"), times);
      } else if (!name.equals("PrivateExt")) {
        walk(child, times);
      }
    }
  }

  private static void addWindow(Span span, List<Span> times) {
    if (!span.equals(Span.ALWAYS)) {
      times.add(span);
    }
  }
}
