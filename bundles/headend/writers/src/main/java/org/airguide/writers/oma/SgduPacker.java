package org.airguide.writers.oma;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.airguide.api.delivery.Session;
import org.airguide.api.headend.CarouselObject;
import org.airguide.api.headend.CarouselSink;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideEdition;
import org.airguide.api.headend.VersionRegistry;
import org.airguide.api.model.Span;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.oma.sgdu.SgduEntry;
import org.airguide.oma.sgdu.UpdateOperation;

/**
 * Writes one edition. Descriptors go in session 1, one or more for each day. Timeless groups go in
 * session 2, and each quarter of a day's in one of the next. An object keeps its TOI until it
 * changes.
 */
final class SgduPacker {
  static final long ANNOUNCEMENTS = 1;

  private static final long TIMELESS = 2;
  private static final int TIMED_SESSIONS = 64;
  private static final int UNIT_BYTES = 1_000_000;
  private static final int LINES_PER_DESCRIPTOR = 30_000;

  /** What a receiver takes. */
  private static final int MAX_DESCRIPTORS = 250;

  private final OmaOutputDialect dialect;
  private final GuideEdition edition;
  private final CarouselSink out;
  private final OmaEditionIndex index;
  private final FragmentVersioner versioner;
  private final Map<String, Integer> sameName = new HashMap<>();
  private final List<XmlElement> entries = new ArrayList<>();
  private IndexedSgdd sgdd = new IndexedSgdd();
  private String day = "";
  private int lines;
  private int descriptors;

  /** The library is filled only if the edition has a URL. */
  SgduPacker(
      OmaOutputDialect dialect, GuideEdition edition, CarouselSink out, OmaEditionIndex index) {
    this.dialect = dialect;
    this.edition = edition;
    this.out = out;
    this.index = index;
    this.versioner = new FragmentVersioner(dialect, edition);
    out.open(
        session(ANNOUNCEMENTS),
        Collections.singletonMap("{urn:oma:xml:bcast:fd:fdt:1.0}FullFDT", "true"));
  }

  /**
   * Adds a group. A fault's code is empty for all but the group that {@link OmaFaultInjector} made
   * for it.
   */
  void add(FragmentGroup group, String fault) throws IOException {
    Optional<Instant> start = group.span().start();
    String itsDay =
        start
            .map(time -> time.atOffset(ZoneOffset.UTC).toLocalDate().toString())
            .orElse("timeless");
    if (!itsDay.equals(day) || lines >= LINES_PER_DESCRIPTOR) {
      declare();
      day = itsDay;
    }
    Units units = new Units(group, fault);
    int size = 0;
    for (Map.Entry<String, byte[]> fragment : group.fragments().entrySet()) {
      FragmentVersioner.Edited edited = versioner.edit(fragment.getKey(), fragment.getValue());
      int length = OmaOutputDialect.sizeOf(edited.whole);
      if (size > 0 && (size + length > UNIT_BYTES || size > dialect.layout.maxOffset())) {
        units.send();
        size = 0;
      }
      units.waiting.add(edited);
      size += length;
    }
    units.send();
    units.enter();
  }

  void finish() throws IOException {
    declare();
    Optional<byte[]> procedure = edition.repairProcedure();
    if (procedure.isPresent()) {
      long toi = toi(edition.versions().stamp("object", "procedure", procedure.get()));
      out.add(
          new CarouselObject(
              session(TIMELESS),
              toi,
              "repair.xml",
              "application/mbms-associated-procedure-description+xml",
              procedure.get()));
    }
  }

  /** Declares what has been added since the last descriptor. */
  private void declare() throws IOException {
    if (entries.isEmpty()) {
      return;
    }
    if (++descriptors > MAX_DESCRIPTORS) {
      throw new IOException(
          "past the limit of "
              + MAX_DESCRIPTORS
              + " descriptors, of which each day takes one or more");
    }
    String id = unique("urn:airguide:sgdd:" + day);
    XmlElement root =
        dialect
            .element("ServiceGuideDeliveryDescriptor")
            .withAttribute(dialect.name("id", "SGDDid"), id)
            .withChildren(
                edition
                    .notifications()
                    .map(channel -> dialect.withNotifications(entries, channel))
                    .orElse(entries));
    root = dialect.isDraft() ? root.withAttribute("BSDAid", "urn:airguide:head-end") : root;
    VersionRegistry.Stamp stamp = edition.versions().stamp("object", id, XmlWriter.document(root));
    byte[] bytes =
        XmlWriter.document(
            root.withAttribute(dialect.name("version", "SGDDVersion"), stamp.version()));
    out.add(
        new CarouselObject(
            session(ANNOUNCEMENTS),
            toi(stamp),
            "sgdd_" + toi(stamp),
            dialect.descriptorType,
            bytes));
    if (edition.url().isPresent()) {
      sgdd.name(id, stamp.version(), bytes);
      index.add(sgdd);
    }
    sgdd = new IndexedSgdd();
    entries.clear();
    lines = 0;
  }

  private String unique(String name) {
    return name + ":" + sameName.merge(name, 1, Integer::sum);
  }

  private Session session(long tsi) {
    return Session.of(edition.flow(), tsi);
  }

  /** A new version gets a new TOI, so that no receiver takes it for a repeat. */
  private static long toi(VersionRegistry.Stamp stamp) {
    return (stamp.version() & 0xFFF) << 20 | (1 + (stamp.number() - 1) % 0xFFFFF);
  }

  private XmlElement line(SgduEntry entry) {
    Map<String, String> line = new LinkedHashMap<>();
    line.put("transportID", Long.toString(entry.transportId()));
    line.put("id", entry.id());
    line.put("version", Long.toString(entry.version()));
    entry
        .validity()
        .start()
        .ifPresent(time -> line.put("validFrom", Long.toString(NtpTime.seconds(time))));
    entry
        .validity()
        .end()
        .ifPresent(time -> line.put("validTo", Long.toString(NtpTime.seconds(time))));
    if (dialect == OmaOutputDialect.UPDATES) {
      line.put(
          "updatedescriptor",
          Integer.toString(entry.operation().orElse(UpdateOperation.REPLACE).number()));
    } else if (!dialect.isDraft()) {
      line.put("fragmentEncoding", Integer.toString(entry.body().publishedEncoding()));
      if (entry.body() == SgduEntry.Body.XML) {
        line.put("fragmentType", Integer.toString(entry.type()));
      }
    }
    return dialect.element("Fragment").withAttributes(line);
  }

  /** The units of one group. */
  private final class Units {
    final List<FragmentVersioner.Edited> waiting = new ArrayList<>();

    private final FragmentGroup group;
    private final String fault;
    private final long tsi;
    private final List<XmlElement> onAir = new ArrayList<>();
    private final List<XmlElement> offAir = new ArrayList<>();

    Units(FragmentGroup group, String fault) {
      this.fault = fault;
      this.group = group;
      tsi =
          group
              .span()
              .start()
              .map(
                  start ->
                      TIMELESS
                          + 1
                          + Math.floorMod(start.getEpochSecond() / 21_600, (long) TIMED_SESSIONS))
              .orElse(TIMELESS);
    }

    /** Sends the fragments that wait as one unit. */
    void send() throws IOException {
      if (waiting.isEmpty()) {
        return;
      }
      List<SgduEntry> sgduEntries =
          waiting.stream().map(edited -> edited.forAir).collect(Collectors.toList());
      byte[] bytes = dialect.layout.write(OmaFaultInjector.carried(fault, sgduEntries));
      String key =
          unique(
              group.span().start().map(Instant::toString).orElse("timeless")
                  + " "
                  + group.serviceId().orElse(""));
      VersionRegistry.Stamp stamp = edition.versions().stamp("object", key, bytes);
      boolean sent = stamp.number() * edition.offAirPercent() % 100 >= edition.offAirPercent();
      XmlElement unit =
          dialect
              .element("ServiceGuideDeliveryUnit")
              .withChildren(
                  OmaFaultInjector.declared(fault, sgduEntries).stream()
                      .map(SgduPacker.this::line)
                      .collect(Collectors.toList()));
      if (sent) {
        // The name tells the unit and its version (the draft's 5.5.1.1.2).
        String location = "sgdu_" + stamp.number() + "_" + stamp.version();
        out.add(
            new CarouselObject(session(tsi), toi(stamp), location, dialect.unitType, bytes)
                .about(group.span()));
        unit = unit.withAttribute("transportObjectID", toi(stamp));
        onAir.add(dialect.isDraft() ? unit : unit.withAttribute("contentLocation", location));
      } else {
        offAir.add(unit);
      }
      if (edition.url().isPresent()) {
        waiting.forEach(edited -> sgdd.fragments.add(new IndexedFragment(edited, sgdd, sent)));
      }
      lines += waiting.size();
      waiting.clear();
    }

    /** Adds an entry for the units on air, and one with no Transport for the others. */
    void enter() {
      sgdd.groups.add(
          new java.util.AbstractMap.SimpleImmutableEntry<>(group.span(), group.serviceId()));
      if (!onAir.isEmpty()) {
        onAir.add(
            0,
            OmaFaultInjector.transport(fault, dialect.session("Transport", edition.flow(), tsi)));
        enter(onAir, 1);
      }
      if (!offAir.isEmpty()) {
        enter(offAir, 0);
      }
    }

    private void enter(List<XmlElement> parts, int placeOfUrl) {
      edition
          .url()
          .ifPresent(
              url ->
                  parts.add(
                      placeOfUrl,
                      dialect.element("AlternativeAccessURL").withText(url.toString())));
      XmlElement criteria = dialect.element("GroupingCriteria");
      Span span = group.span();
      if (span.start().isPresent() && span.end().isPresent()) {
        criteria =
            criteria.plus(
                dialect
                    .element("TimeGroupingCriteria")
                    .withAttribute(
                        dialect.name("startTime", "StartTime"), NtpTime.seconds(span.start().get()))
                    .withAttribute(
                        dialect.name("endTime", "EndTime"), NtpTime.seconds(span.end().get())));
      }
      if (group.serviceId().isPresent()) {
        criteria =
            criteria.plus(dialect.element("ServiceCriteria").withText(group.serviceId().get()));
      }
      if (!criteria.children().isEmpty()) {
        parts.add(0, criteria);
      }
      entries.add(dialect.element("DescriptorEntry").withChildren(parts));
    }
  }
}
