package org.airguide.oma;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.airguide.api.bearer.Flow;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideWriter;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.oma.model.Checks;
import org.airguide.oma.model.Dialect;
import org.airguide.oma.model.DraftXml;
import org.airguide.oma.model.Encoding;
import org.airguide.oma.model.FragmentTypes;
import org.airguide.oma.model.Node;
import org.airguide.oma.unit.Envelope;
import org.airguide.oma.unit.Layout;
import org.airguide.oma.unit.Operation;
import org.airguide.oma.unit.Piece;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Ntp;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;
import org.airguide.wire.xml.XmlWriter;

/**
 * Writes one guide. Descriptors go in session 1, timeless groups in 2, and each day's in one of the
 * next.
 */
final class Packing {
  /** A dialect on the air: a layout, a vocabulary and a family of MIME types. */
  enum Style {
    PUBLISHED(
        "oma",
        Layout.PUBLISHED,
        "application/vnd.oma.bcast.sgdd+xml",
        "application/vnd.oma.bcast.sgdu"),
    DRAFT("oma-draft", Layout.DRAFT, "application/sgdd", "application/sgdu"),
    UPDATES(
        "oma-draft-updates", Layout.UPDATES, "application/bcast-sgdd", "application/bcast-sgdu"),
    ENVELOPED("oma-draft-3gpp", Layout.DRAFT, "application/bcast-sgdd", "application/bcast-sgdu");

    final String label;
    private final Layout layout;
    private final String descriptorType;
    private final String unitType;

    Style(String label, Layout layout, String descriptorType, String unitType) {
      this.label = label;
      this.layout = layout;
      this.descriptorType = descriptorType;
      this.unitType = unitType;
    }
  }

  private static final int UNIT_BYTES = 1_000_000;
  private static final int MAX_FRAGMENT = (1 << 20) - 2048;
  private static final int ENTRY_BYTES = 24;
  private static final int LINES_PER_DESCRIPTOR = 30_000;
  private static final int DAY_SESSIONS = 16;

  private final Style style;
  private final boolean draft;
  private final Flow flow;
  private final long version;
  private final GuideWriter.Carousel out;
  private final XmlReader xml = new XmlReader();
  private final Map<String, Long> transportIds = new HashMap<>();
  private final List<XmlElement> entries = new ArrayList<>();
  private int lines;
  private int units;
  private int descriptors;

  Packing(Style style, Flow flow, long version, GuideWriter.Carousel out) {
    this.style = style;
    this.draft = style != Style.PUBLISHED;
    this.flow = flow;
    this.version = version;
    this.out = out;
  }

  void add(GuideWriter.Group group) throws IOException {
    long tsi =
        group
            .span()
            .start()
            .map(start -> 3 + Math.floorMod(start.getEpochSecond() / 86_400, (long) DAY_SESSIONS))
            .orElse(2L);
    List<XmlElement> parts = new ArrayList<>(Arrays.asList(criteria(group), transport(tsi)));
    parts.removeIf(part -> part.children().isEmpty() && part.attributes().isEmpty());
    List<Piece> unit = new ArrayList<>();
    int size = 0;
    for (Map.Entry<String, byte[]> fragment : group.fragments().entrySet()) {
      Piece piece = piece(fragment.getKey(), fragment.getValue());
      int length = piece.bytes().length + piece.id().length() + ENTRY_BYTES;
      if (!unit.isEmpty() && (size + length > UNIT_BYTES || size > style.layout.maxOffset())) {
        parts.add(send(tsi, unit));
        size = 0;
      }
      unit.add(piece);
      size += length;
    }
    if (!unit.isEmpty()) {
      parts.add(send(tsi, unit));
      entries.add(element("DescriptorEntry").withChildren(parts));
    }
    if (lines >= LINES_PER_DESCRIPTOR) {
      finish();
    }
  }

  /** Declares what has been added since the last descriptor. */
  void finish() throws IOException {
    if (entries.isEmpty()) {
      return;
    }
    XmlElement root =
        element(DescriptorReader.ROOT)
            .withAttribute(name("id", "SGDDid"), "urn:airguide:sgdd:" + ++descriptors)
            .withAttribute(name("version", "SGDDVersion"), version)
            .withChildren(entries);
    out.add(
        1,
        toi(descriptors),
        "sgdd_" + toi(descriptors),
        style.descriptorType,
        XmlWriter.document(root));
    entries.clear();
    lines = 0;
  }

  private Piece piece(String name, byte[] source) throws IOException {
    try {
      byte[] bytes = source;
      XmlElement root = XmlReader.startsLikeXml(source) ? xml.document(source) : null;
      Encoding encoding = root == null ? Encoding.SDP : Encoding.of(root, Dialect.PUBLISHED);
      Node own =
          new Node(
              root != null && encoding.isGuideXml()
                  ? root
                  : XmlElement.of("", "").withAttribute("id", name));
      String id =
          own.attribute("id")
              .filter(text -> !text.isEmpty())
              .orElseThrow(() -> new MalformedException("it has no id"));
      long number =
          own.attribute("version").map(text -> Values.unsigned(text).orElse(-1)).orElse(version);
      if (number >>> 32 != 0) {
        throw new MalformedException("its version is no 32-bit number");
      }
      FragmentRecord record =
          new FragmentRecord(
              new Key("", id), number, Span.ALWAYS, false, encoding.context(), source);
      Checks.check(
          root == null ? FragmentTypes.decode(record, xml) : FragmentTypes.of(record, root),
          fault -> {});
      if (root != null) {
        bytes =
            XmlWriter.document(
                draft && encoding == Encoding.PUBLISHED_XML ? DraftXml.of(root) : root);
      }
      long transportId =
          transportIds.computeIfAbsent(Workbench.checkedId(id), key -> transportIds.size() + 1L);
      Piece piece =
          new Piece(
                  transportId,
                  number,
                  encoding.isGuideXml() ? Piece.Body.XML : Piece.Body.valueOf(encoding.name()),
                  bytes)
              .withIdentity(id, Span.ALWAYS)
              .withType(FragmentTypes.numberOf(own.name()));
      piece = style == Style.ENVELOPED ? Envelope.around(piece) : piece;
      if (piece.bytes().length > MAX_FRAGMENT) {
        throw new MalformedException(
            "it is past the limit of " + MAX_FRAGMENT + " bytes for a fragment");
      }
      return piece;
    } catch (MalformedException e) {
      throw new MalformedException(name + ": " + e.getMessage(), e);
    }
  }

  /** Sends a unit, empties the list, and gives the unit's declaration. */
  private XmlElement send(long tsi, List<Piece> pieces) throws IOException {
    long toi = toi(++units);
    out.add(tsi, toi, "sgdu_" + toi, style.unitType, style.layout.write(pieces));
    List<XmlElement> declared = new ArrayList<>();
    for (Piece piece : pieces) {
      XmlElement line =
          element("Fragment")
              .withAttribute("transportID", piece.transportId())
              .withAttribute("id", piece.id())
              .withAttribute("version", piece.version());
      if (style == Style.UPDATES) {
        line = line.withAttribute("updatedescriptor", Operation.REPLACE.number());
      } else if (!draft) {
        line = line.withAttribute("fragmentEncoding", piece.body().publishedEncoding());
        line =
            piece.body() == Piece.Body.XML
                ? line.withAttribute("fragmentType", piece.type())
                : line;
      }
      declared.add(line);
    }
    lines += pieces.size();
    pieces.clear();
    XmlElement unit =
        element("ServiceGuideDeliveryUnit")
            .withAttribute("transportObjectID", toi)
            .withChildren(declared);
    return draft ? unit : unit.withAttribute("contentLocation", "sgdu_" + toi);
  }

  private XmlElement criteria(GuideWriter.Group group) {
    XmlElement criteria = element("GroupingCriteria");
    Span span = group.span();
    if (span.start().isPresent() && span.end().isPresent()) {
      criteria =
          criteria.plus(
              element("TimeGroupingCriteria")
                  .withAttribute(name("startTime", "StartTime"), Ntp.seconds(span.start().get()))
                  .withAttribute(name("endTime", "EndTime"), Ntp.seconds(span.end().get())));
    }
    return group.serviceId().isPresent()
        ? criteria.plus(element("ServiceCriteria").withText(group.serviceId().get()))
        : criteria;
  }

  private XmlElement transport(long tsi) {
    XmlElement transport =
        element("Transport")
            .withAttribute(name("ipAddress", "IpAddress"), flow.destination().getHostAddress())
            .withAttribute(name("port", "Port"), flow.port())
            .withAttribute(name("transmissionSessionID", "SessionID"), tsi);
    return flow.source()
        .map(
            source ->
                transport.withAttribute(
                    name("srcIpAddress", "SrcIpAddress"), source.getHostAddress()))
        .orElse(transport);
  }

  /** A new version gets new TOIs, so that no receiver takes it for a repeat. */
  private long toi(int count) {
    return (version & 0xFFF) << 20 | count;
  }

  private XmlElement element(String name) {
    return XmlElement.of(draft ? "" : "urn:oma:xml:bcast:sg:sgdd:1.0", name);
  }

  private String name(String published, String inDraft) {
    return draft ? inDraft : published;
  }
}
