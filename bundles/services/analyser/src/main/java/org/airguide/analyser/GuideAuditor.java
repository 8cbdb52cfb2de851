package org.airguide.analyser;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.model.Content;
import org.airguide.api.model.Element;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.text.UntrustedText;

/** Keeps what the formats read, and finds the faults that show only as it is read. */
final class GuideAuditor implements GuideAudit {
  private static final int MAX_IDS = 1_000_000;
  private static final int MAX_ANNOUNCED = 1024;

  final Map<String, DeclarationAudit> origins = new TreeMap<>();
  final Map<Session, String> announced = new LinkedHashMap<>();
  private final ReceiverClock clock;
  private final FindingGroups findings;
  private final Set<String> kinds = new HashSet<>();
  private OptionalLong firstGuideMillis = OptionalLong.empty();
  private String lastPlace = "";

  GuideAuditor(ReceiverClock clock, FindingGroups findings) {
    this.clock = clock;
    this.findings = findings;
  }

  /** When a service, a showing and a description had all arrived. */
  synchronized OptionalLong firstGuideMillis() {
    return firstGuideMillis;
  }

  @Override
  public synchronized void declared(Key descriptor, String carrier, Map<String, Long> versions) {
    admit(descriptor)
        .ifPresent(
            audit -> audit.declare(descriptor.id(), carrier, versions, clock.elapsedMillis()));
  }

  @Override
  public synchronized void retained(String origin, String carrier, Set<String> descriptorIds) {
    DeclarationAudit audit = origins.get(origin);
    if (audit != null) {
      audit
          .descriptors
          .entrySet()
          .removeIf(
              one ->
                  one.getValue().carrier.equals(carrier) && !descriptorIds.contains(one.getKey()));
    }
  }

  @Override
  public synchronized void carried(Fragment fragment) {
    noteKind(fragment);
    Key key = fragment.key();
    DeclarationAudit.Entry entry = admit(key).map(audit -> audit.entry(key.id())).orElse(null);
    if (entry == null) {
      return;
    }
    long digest =
        fragment instanceof SessionDescription
            ? KeyHash.of(((SessionDescription) fragment).text())
            : digest(fragment.element());
    if (entry.version < 0) {
      entry.arrivedMillis = clock.elapsedMillis();
    } else if (entry.version == fragment.version() && entry.digest != digest) {
      findings.add(
          AnalyserFinding.NOT_RAISED,
          placeOf(key),
          key.id(),
          UntrustedText.excerpt(key.id())
              + " has come with other content, still as version "
              + entry.version);
    }
    if (entry.version < 0 || SerialNumbers.isAfter(fragment.version(), entry.version, 32)) {
      entry.version = fragment.version();
      entry.digest = digest;
      entry.deleted = false;
    }
  }

  @Override
  public synchronized void deleted(Key fragment) {
    admit(fragment).ifPresent(audit -> audit.entry(fragment.id()).deleted = true);
  }

  @Override
  public synchronized void merged(String from, String into) {
    DeclarationAudit moved = origins.remove(from);
    if (moved != null) {
      origins.computeIfAbsent(into, name -> new DeclarationAudit()).absorb(moved);
    }
  }

  @Override
  public synchronized void placed(Key fragment, long transportId, String where) {
    DeclarationAudit audit = admit(fragment).orElse(null);
    if (audit == null) {
      return;
    }
    DeclarationAudit.Entry entry = audit.entry(fragment.id());
    // The fragments of a unit come one after another, and then share the text.
    lastPlace = lastPlace.equals(where) ? lastPlace : where;
    entry.place = lastPlace;
    if (transportId == 0) {
      return;
    }
    DeclarationAudit.Entry holder =
        audit.byTransportId.size() < MAX_IDS
            ? audit.byTransportId.putIfAbsent(transportId, entry)
            : null;
    String id = UntrustedText.excerpt(entry.id);
    if (holder != null && !holder.id.equals(entry.id)) {
      findings.add(
          AnalyserFinding.TRANSPORT_ID,
          where,
          entry.id,
          "transport id "
              + transportId
              + " stands for "
              + id
              + " and for "
              + UntrustedText.excerpt(holder.id));
    } else if (entry.transportId != 0 && entry.transportId != transportId) {
      findings.add(
          AnalyserFinding.TRANSPORT_ID,
          where,
          entry.id,
          id
              + " has the transport ids "
              + Math.min(transportId, entry.transportId)
              + " and "
              + Math.max(transportId, entry.transportId));
    }
    entry.transportId = entry.transportId == 0 ? transportId : entry.transportId;
  }

  @Override
  public synchronized void announced(Session session, String where) {
    if (announced.size() < MAX_ANNOUNCED) {
      announced.putIfAbsent(session, where);
    }
  }

  @Override
  public void breach(FindingCode code, String where, String id, String detail) {
    findings.add(code, where, id, detail);
  }

  /** The object that last declared or carried a fragment, or else its origin. */
  synchronized String placeOf(Key key) {
    return Optional.ofNullable(origins.get(key.origin()))
        .map(audit -> audit.entries.get(key.id()))
        .map(entry -> entry.place)
        .filter(place -> !place.isEmpty())
        .orElse(key.origin());
  }

  private Optional<DeclarationAudit> admit(Key key) {
    DeclarationAudit audit = origins.computeIfAbsent(key.origin(), name -> new DeclarationAudit());
    if (audit.entries.size() < MAX_IDS || audit.entries.containsKey(key.id())) {
      return Optional.of(audit);
    }
    findings.add(
        AnalyserFinding.LIMIT,
        key.origin(),
        "",
        "ids past the limit of " + MAX_IDS + " are not audited");
    return Optional.empty();
  }

  private void noteKind(Fragment fragment) {
    if (firstGuideMillis.isPresent()) {
      return;
    } else if (fragment instanceof Service) {
      kinds.add("service");
    } else if (fragment instanceof Content) {
      kinds.add("description");
      ((Content) fragment).times().start().ifPresent(start -> kinds.add("showing"));
    } else if (fragment instanceof Schedule
        && ((Schedule) fragment)
            .contents().stream().anyMatch(entry -> !entry.presentations().isEmpty())) {
      kinds.add("showing");
    }
    if (kinds.size() == 3) {
      firstGuideMillis = OptionalLong.of(clock.elapsedMillis());
    }
  }

  /**
   * Of what it says, and not of its bytes: white space and the order of attributes do not count.
   */
  private static long digest(Element element) {
    long sum =
        KeyHash.of(
            element.name()
                + new TreeMap<>(element.attributes())
                + UntrustedText.collapse(element.text()));
    for (Element child : element.children()) {
      sum = Long.rotateLeft(sum * 0x9E3779B97F4A7C15L, 31) + digest(child);
    }
    return sum;
  }
}
