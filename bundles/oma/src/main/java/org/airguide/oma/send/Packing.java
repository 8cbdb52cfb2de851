package org.airguide.oma.send;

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
import org.airguide.api.headend.Carousel;
import org.airguide.api.headend.Edition;
import org.airguide.api.headend.Group;
import org.airguide.api.headend.Memory;
import org.airguide.api.headend.Parcel;
import org.airguide.api.model.Span;
import org.airguide.oma.unit.Operation;
import org.airguide.oma.unit.Piece;
import org.airguide.wire.Ntp;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;

/**
 * Writes one edition. Descriptors go in session 1, one or more for each day. Timeless groups go in
 * session 2, and each quarter of a day's in one of the next. An object keeps its TOI until it
 * changes.
 */
final class Packing {
  static final long ANNOUNCEMENTS = 1;

  private static final long TIMELESS = 2;
  private static final int TIMED_SESSIONS = 64;
  private static final int UNIT_BYTES = 1_000_000;
  private static final int LINES_PER_DESCRIPTOR = 30_000;

  /** What a receiver takes. */
  private static final int MAX_DESCRIPTORS = 250;

  private final Style style;
  private final Edition edition;
  private final Carousel out;
  private final Library library;
  private final Editor editor;
  private final Map<String, Integer> namesakes = new HashMap<>();
  private final List<XmlElement> entries = new ArrayList<>();
  private Listing listing = new Listing();
  private String day = "";
  private int lines;
  private int descriptors;

  /** The library is filled only if the edition has a URL. */
  Packing(Style style, Edition edition, Carousel out, Library library) {
    this.style = style;
    this.edition = edition;
    this.out = out;
    this.library = library;
    this.editor = new Editor(style, edition);
    out.open(
        session(ANNOUNCEMENTS),
        Collections.singletonMap("{urn:oma:xml:bcast:fd:fdt:1.0}FullFDT", "true"));
  }

  /**
   * Adds a group. A fault's code is empty for all but the group that {@link Faults} made for it.
   */
  void add(Group group, String fault) throws IOException {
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
      Editor.Edited edited = editor.edit(fragment.getKey(), fragment.getValue());
      int length = Style.sizeOf(edited.whole);
      if (size > 0 && (size + length > UNIT_BYTES || size > style.layout.maxOffset())) {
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
      long toi = toi(edition.memory().stamp("object", "procedure", procedure.get()));
      out.add(
          new Parcel(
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
        style
            .element("ServiceGuideDeliveryDescriptor")
            .withAttribute(style.name("id", "SGDDid"), id)
            .withChildren(
                edition
                    .notifications()
                    .map(channel -> style.withNotifications(entries, channel))
                    .orElse(entries));
    root = style.isDraft() ? root.withAttribute("BSDAid", "urn:airguide:head-end") : root;
    Memory.Stamp stamp = edition.memory().stamp("object", id, XmlWriter.document(root));
    byte[] bytes =
        XmlWriter.document(
            root.withAttribute(style.name("version", "SGDDVersion"), stamp.version()));
    out.add(
        new Parcel(
            session(ANNOUNCEMENTS), toi(stamp), "sgdd_" + toi(stamp), style.descriptorType, bytes));
    if (edition.url().isPresent()) {
      listing.name(id, stamp.version(), bytes);
      library.add(listing);
    }
    listing = new Listing();
    entries.clear();
    lines = 0;
  }

  private String unique(String name) {
    return name + ":" + namesakes.merge(name, 1, Integer::sum);
  }

  private Session session(long tsi) {
    return Session.of(edition.flow(), tsi);
  }

  /** A new version gets a new TOI, so that no receiver takes it for a repeat. */
  private static long toi(Memory.Stamp stamp) {
    return (stamp.version() & 0xFFF) << 20 | (1 + (stamp.number() - 1) % 0xFFFFF);
  }

  private XmlElement line(Piece piece) {
    Map<String, String> line = new LinkedHashMap<>();
    line.put("transportID", Long.toString(piece.transportId()));
    line.put("id", piece.id());
    line.put("version", Long.toString(piece.version()));
    piece
        .validity()
        .start()
        .ifPresent(time -> line.put("validFrom", Long.toString(Ntp.seconds(time))));
    piece.validity().end().ifPresent(time -> line.put("validTo", Long.toString(Ntp.seconds(time))));
    if (style == Style.UPDATES) {
      line.put(
          "updatedescriptor",
          Integer.toString(piece.operation().orElse(Operation.REPLACE).number()));
    } else if (!style.isDraft()) {
      line.put("fragmentEncoding", Integer.toString(piece.body().publishedEncoding()));
      if (piece.body() == Piece.Body.XML) {
        line.put("fragmentType", Integer.toString(piece.type()));
      }
    }
    return style.element("Fragment").withAttributes(line);
  }

  /** The units of one group. */
  private final class Units {
    final List<Editor.Edited> waiting = new ArrayList<>();

    private final Group group;
    private final String fault;
    private final long tsi;
    private final List<XmlElement> onAir = new ArrayList<>();
    private final List<XmlElement> offAir = new ArrayList<>();

    Units(Group group, String fault) {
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
      List<Piece> pieces =
          waiting.stream().map(edited -> edited.forAir).collect(Collectors.toList());
      byte[] bytes = style.layout.write(Faults.carried(fault, pieces));
      String key =
          unique(
              group.span().start().map(Instant::toString).orElse("timeless")
                  + " "
                  + group.serviceId().orElse(""));
      Memory.Stamp stamp = edition.memory().stamp("object", key, bytes);
      boolean sent = stamp.number() * edition.offAirPercent() % 100 >= edition.offAirPercent();
      XmlElement unit =
          style
              .element("ServiceGuideDeliveryUnit")
              .withChildren(
                  Faults.declared(fault, pieces).stream()
                      .map(Packing.this::line)
                      .collect(Collectors.toList()));
      if (sent) {
        // The name tells the unit and its version (the draft's 5.5.1.1.2).
        String location = "sgdu_" + stamp.number() + "_" + stamp.version();
        out.add(
            new Parcel(session(tsi), toi(stamp), location, style.unitType, bytes)
                .about(group.span()));
        unit = unit.withAttribute("transportObjectID", toi(stamp));
        onAir.add(style.isDraft() ? unit : unit.withAttribute("contentLocation", location));
      } else {
        offAir.add(unit);
      }
      if (edition.url().isPresent()) {
        waiting.forEach(edited -> listing.items.add(new Item(edited, listing, sent)));
      }
      lines += waiting.size();
      waiting.clear();
    }

    /** Adds an entry for the units on air, and one with no Transport for the others. */
    void enter() {
      listing.groups.add(
          new java.util.AbstractMap.SimpleImmutableEntry<>(group.span(), group.serviceId()));
      if (!onAir.isEmpty()) {
        onAir.add(0, Faults.transport(fault, style.session("Transport", edition.flow(), tsi)));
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
                      placeOfUrl, style.element("AlternativeAccessURL").withText(url.toString())));
      XmlElement criteria = style.element("GroupingCriteria");
      Span span = group.span();
      if (span.start().isPresent() && span.end().isPresent()) {
        criteria =
            criteria.plus(
                style
                    .element("TimeGroupingCriteria")
                    .withAttribute(
                        style.name("startTime", "StartTime"), Ntp.seconds(span.start().get()))
                    .withAttribute(
                        style.name("endTime", "EndTime"), Ntp.seconds(span.end().get())));
      }
      if (group.serviceId().isPresent()) {
        criteria =
            criteria.plus(style.element("ServiceCriteria").withText(group.serviceId().get()));
      }
      if (!criteria.children().isEmpty()) {
        parts.add(0, criteria);
      }
      entries.add(style.element("DescriptorEntry").withChildren(parts));
    }
  }
}
