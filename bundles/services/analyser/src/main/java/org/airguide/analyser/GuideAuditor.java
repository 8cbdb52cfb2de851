package org.airguide.analyser;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import org.airguide.analyser.AuditedIds.Mark;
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
  private static final int MAX_NAMELESS = 10_000;
  private static final long MIX = 0x9E3779B97F4A7C15L;

  final Map<String, DeclarationAudit> origins = new TreeMap<>();
  final Map<Session, String> announced = new LinkedHashMap<>();

  /** Of the services and events of tables, only those that have come with no name are noted. */
  final Set<Key> namelessInTables = new LinkedHashSet<>();

  private final TableMonitor tables;
  private final ReceiverClock clock;
  private final FindingGroups findings;
  private final Set<String> kinds = new HashSet<>();
  private OptionalLong firstGuideMillis = OptionalLong.empty();
  private final SpilledTexts texts = new SpilledTexts();
  private String lastPlace = "";
  private long lastPlaceNumber = SpilledTexts.EMPTY;

  GuideAuditor(ReceiverClock clock, TableMonitor tables, FindingGroups findings) {
    this.tables = tables;
    this.clock = clock;
    this.findings = findings;
  }

  /** When a service, a showing and a description had all arrived. */
  synchronized OptionalLong firstGuideMillis() {
    return firstGuideMillis;
  }

  @Override
  public synchronized void declared(Key descriptor, String carrier, Map<String, Long> versions) {
    DeclarationAudit audit = auditOf(descriptor.origin());
    audit.declare(
        descriptor.id(),
        carrier,
        versions,
        id -> admit(audit, descriptor.origin(), id),
        clock.elapsedMillis());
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
    Key key = fragment.key();
    if (tables.carries(key)) {
      if (CompletenessCheck.isNameless(fragment) && namelessInTables.size() < MAX_NAMELESS) {
        namelessInTables.add(key);
      }
      return;
    }
    noteKind(fragment);
    DeclarationAudit audit = auditOf(key.origin());
    AuditedIds ids = audit.ids;
    int row = admit(audit, key.origin(), key.id());
    if (row < 0) {
      return;
    }
    long hash =
        fragment instanceof SessionDescription
            ? KeyHash.of(((SessionDescription) fragment).text())
            : digest(fragment.element());
    int digest = Long.hashCode(hash);
    boolean isNew = !ids.is(row, Mark.CARRIED);
    if (isNew) {
      audit.arrived(row, clock.elapsedMillis());
    } else if (ids.version(row) == fragment.version() && ids.digest(row) != digest) {
      findings.add(
          AnalyserFinding.NOT_RAISED,
          placeOf(key),
          key.id(),
          UntrustedText.excerpt(key.id())
              + " has come with other content, still as version "
              + fragment.version());
    }
    if (isNew || SerialNumbers.isAfter(fragment.version(), ids.version(row), 32)) {
      ids.carry(row, fragment.version(), digest);
    }
    if (CompletenessCheck.isNameless(fragment)) {
      ids.mark(row, Mark.NAMELESS);
    }
    CompletenessCheck.forEachReference(
        fragment, id -> mark(audit, key.origin(), id, Mark.REFERENCED));
  }

  @Override
  public synchronized void deleted(Key fragment) {
    mark(auditOf(fragment.origin()), fragment.origin(), fragment.id(), Mark.DELETED);
  }

  @Override
  public synchronized void merged(String from, String into) {
    DeclarationAudit moved = origins.remove(from);
    if (moved != null) {
      auditOf(into).absorb(moved);
    }
  }

  @Override
  public synchronized void placed(Key fragment, long transportId, String where) {
    DeclarationAudit audit = auditOf(fragment.origin());
    int row = admit(audit, fragment.origin(), fragment.id());
    if (row < 0) {
      return;
    }
    // The fragments of a unit come one after another, and then share the text.
    if (!where.equals(lastPlace)) {
      lastPlace = where;
      lastPlaceNumber = texts.add(where);
    }
    audit.ids.setPlace(row, lastPlaceNumber, transportId >>> 32 == 0 ? transportId : 0);
    if (transportId == 0 || transportId >>> 32 != 0) {
      return;
    }
    int holder = audit.holderOf(transportId, row);
    long first = audit.ids.transportId(row);
    if (holder != row) {
      findings.add(
          AnalyserFinding.TRANSPORT_ID,
          where,
          fragment.id(),
          "transport id "
              + transportId
              + " stands for "
              + UntrustedText.excerpt(fragment.id())
              + " and for "
              + UntrustedText.excerpt(audit.ids.id(holder)));
    } else if (first != transportId) {
      findings.add(
          AnalyserFinding.TRANSPORT_ID,
          where,
          fragment.id(),
          UntrustedText.excerpt(fragment.id())
              + " has the transport ids "
              + Math.min(transportId, first)
              + " and "
              + Math.max(transportId, first));
    }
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
    DeclarationAudit audit = origins.get(key.origin());
    int row = audit == null ? -1 : audit.ids.find(key.id());
    String place = audit == null || row < 0 ? "" : audit.ids.place(row);
    return place.isEmpty() ? key.origin() : place;
  }

  private DeclarationAudit auditOf(String origin) {
    DeclarationAudit audit = origins.get(origin);
    return audit != null
        ? audit
        : origins.computeIfAbsent(origin, name -> new DeclarationAudit(texts));
  }

  private void mark(DeclarationAudit audit, String origin, String id, Mark mark) {
    int row = admit(audit, origin, id);
    if (row >= 0) {
      audit.ids.mark(row, mark);
    }
  }

  /** Gives an id's row, or -1 past the limit. */
  private int admit(DeclarationAudit audit, String origin, String id) {
    int row = audit.ids.find(id);
    if (row >= 0) {
      return row;
    } else if (audit.ids.size() < MAX_IDS) {
      return audit.ids.add(id);
    }
    findings.add(
        AnalyserFinding.LIMIT, origin, "", "ids past the limit of " + MAX_IDS + " are not audited");
    return -1;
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
    long sum = element.name().hashCode() * MIX + wordsHash(element.text());
    for (Map.Entry<String, String> attribute : element.attributes().entrySet()) {
      sum += mixed(attribute.getKey().hashCode() * MIX + KeyHash.of(attribute.getValue()));
    }
    for (Element child : element.children()) {
      sum = mixed(sum) + digest(child);
    }
    return mixed(sum);
  }

  /** The same for texts that differ only in how much white space they have. */
  private static long wordsHash(String text) {
    long hash = 0;
    boolean gap = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c > ' ') {
        hash = (hash + (gap ? c + 0x10000 : c)) * MIX;
      }
      gap = c <= ' ' && hash != 0;
    }
    return hash;
  }

  private static long mixed(long value) {
    return Long.rotateLeft(value * MIX, 31);
  }
}
