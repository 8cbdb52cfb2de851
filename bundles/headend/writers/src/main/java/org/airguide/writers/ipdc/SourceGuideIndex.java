package org.airguide.writers.ipdc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Content;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.ProductionFacts;
import org.airguide.base.text.Sdp;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.ipdc.model.EsgTypes;

/**
 * What a first look at the source guide finds. In OMA an access names its service, and in IPDC the
 * service names its acquisitions, so nothing can be written before this is known.
 */
final class SourceGuideIndex {
  final NavigableSet<String> services = new TreeSet<>(UntrustedText.CODE_POINT_ORDER);

  /** Session descriptions and delivery procedures, by id. */
  final Map<String, byte[]> files = new TreeMap<>();

  /** The contents that a schedule places in time, of those that have times of their own. */
  final Set<String> placed = new HashSet<>();

  /** The contents that are repeats, which the ESG says of their events. */
  final Set<String> repeats = new HashSet<>();

  private final Instant now;
  private final XmlReader xml = new XmlReader();
  private final Map<String, LenientElement> kept = new HashMap<>();
  private final Map<String, Set<String>> accesses = new HashMap<>();

  /** The schedules that name a service or a content with no time, by its id. */
  private final Map<String, Set<String>> timeless = new HashMap<>();

  /** The highest version that has begun, of the fragments that say when they begin. */
  private final Map<String, Long> versions = new HashMap<>();

  /** Takes a fragment of the source. */
  interface Visitor {
    void visit(String name, byte[] bytes) throws IOException;
  }

  SourceGuideIndex(Iterable<FragmentGroup> groups, Instant now) throws IOException {
    this.now = now;
    Set<String> timed = new HashSet<>();
    for (FragmentGroup group : groups) {
      visit(group, (name, bytes) -> look(name, bytes, timed));
    }
    kept.values().stream()
        .filter(one -> one.is("Access") && AcquisitionXml.isForViewers(one))
        .forEach(
            access ->
                Stream.of("ServiceReference", "ScheduleReference")
                    .flatMap(name -> idsOf(access, name).stream())
                    .forEach(
                        target ->
                            accesses
                                .computeIfAbsent(target, id -> new TreeSet<>())
                                .add(idOf(access))));
    for (FragmentGroup group : timed.isEmpty() ? Collections.<FragmentGroup>emptyList() : groups) {
      visit(
          group,
          (name, bytes) ->
              read(bytes)
                  .filter(root -> root.is("Schedule"))
                  .ifPresent(
                      schedule ->
                          schedule.all("ContentReference").stream()
                              .filter(one -> one.has("PresentationWindow"))
                              .map(SourceGuideIndex::targetOf)
                              .filter(timed::contains)
                              .forEach(placed::add)));
    }
  }

  /** Shows a group's fragments, and names the one at fault. */
  static void visit(FragmentGroup group, Visitor visitor) throws IOException {
    for (Map.Entry<String, byte[]> fragment : group.fragments().entrySet()) {
      try {
        visitor.visit(fragment.getKey(), fragment.getValue());
      } catch (MalformedException e) {
        throw new MalformedException(
            UntrustedText.excerpt(fragment.getKey()) + ": " + e.getMessage(), e);
      }
    }
  }

  static String idOf(LenientElement fragment) {
    return fragment.attribute("id").orElse("");
  }

  static String targetOf(LenientElement reference) {
    return reference
        .attribute("idRef")
        .orElseGet(() -> reference.attribute("uri").orElse(reference.text().trim()));
  }

  static List<String> idsOf(LenientElement fragment, String reference) {
    return fragment.within(reference).stream()
        .map(SourceGuideIndex::targetOf)
        .filter(id -> !id.isEmpty())
        .distinct()
        .collect(Collectors.toList());
  }

  /** An XML fragment, unless it is not yet valid or a later version is. The ESG has no validity. */
  Optional<LenientElement> read(byte[] bytes) throws MalformedException {
    if (!XmlReader.startsLikeXml(bytes)) {
      return Optional.empty();
    }
    LenientElement root = new LenientElement(xml.document(bytes));
    long version = root.number("version").orElse(0);
    return Optional.of(root)
        .filter(one -> hasBegun(one) && version >= versions.getOrDefault(idOf(one), 0L));
  }

  /** A service, access, preview, purchase item, user service description or timeless schedule. */
  Optional<LenientElement> find(String id) {
    return Optional.ofNullable(kept.get(id));
  }

  /** The accesses that name a service or a schedule. */
  List<String> accessesOf(String id) {
    return new ArrayList<>(accesses.getOrDefault(id, Collections.emptySet()));
  }

  /** The schedules that are for a service as a whole, or for a content whenever it is on. */
  List<LenientElement> schedulesOf(String id) {
    return timeless.getOrDefault(id, Collections.emptySet()).stream()
        .map(kept::get)
        .collect(Collectors.toList());
  }

  private void look(String name, byte[] bytes, Set<String> timed) throws IOException {
    if (!XmlReader.startsLikeXml(bytes)) {
      Sdp.parse(new String(bytes, UTF_8));
      files.put(name, bytes);
      return;
    }
    LenientElement root = new LenientElement(xml.document(bytes));
    String id = idOf(root);
    if (root.is(EsgTypes.PROCEDURE)) {
      files.put(name, bytes);
    } else if (root.is("bundleDescription")) {
      kept.put(name, root);
    } else if (id.isEmpty() || id.length() > EsgTypes.MAX_ID - 64) {
      throw new MalformedException(
          "it has no id, or one past the limit of " + (EsgTypes.MAX_ID - 64) + " characters");
    } else if (hasBegun(root)) {
      long version = root.number("version").orElse(0);
      if (root.value("validFrom").isPresent()) {
        versions.merge(id, version, Math::max);
      }
      if (note(root, timed)
          && version >= find(id).map(other -> other.number("version").orElse(0)).orElse(0L)) {
        kept.put(id, root);
      }
    }
  }

  /** Tells whether the fragment is needed to write others. */
  private boolean note(LenientElement root, Set<String> timed) {
    if (root.is("Content") && ProductionFacts.flags(root).contains(Content.Flag.REPEAT)) {
      repeats.add(idOf(root));
    }
    if (root.is("Service")) {
      services.add(idOf(root));
    } else if (root.is("Content") && root.has("StartTime")) {
      timed.add(idOf(root));
    } else if (root.is("Schedule")
        && !root.flag("onDemand").orElse(false)
        && !root.has("InteractivityDataReference")) {
      List<String> targets =
          !root.has("ContentReference")
              ? idsOf(root, "ServiceReference")
              : root.all("ContentReference").stream()
                  .filter(one -> !one.has("PresentationWindow") && !one.has("DistributionWindow"))
                  .map(SourceGuideIndex::targetOf)
                  .collect(Collectors.toList());
      targets.forEach(
          target -> timeless.computeIfAbsent(target, id -> new TreeSet<>()).add(idOf(root)));
      return !targets.isEmpty();
    }
    return root.name().matches("Service|Access|PreviewData|PurchaseItem");
  }

  private boolean hasBegun(LenientElement root) {
    return !root.value("validFrom").flatMap(XmlValues::time).orElse(now).isAfter(now);
  }
}
