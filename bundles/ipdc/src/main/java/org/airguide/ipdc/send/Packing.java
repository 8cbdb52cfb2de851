package org.airguide.ipdc.send;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.headend.Carousel;
import org.airguide.api.headend.Edition;
import org.airguide.api.headend.Group;
import org.airguide.api.headend.Memory;
import org.airguide.api.headend.Parcel;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.ipdc.bootstrap.AccessPoint;
import org.airguide.ipdc.bootstrap.Esg;
import org.airguide.ipdc.bootstrap.WellKnown;
import org.airguide.ipdc.container.Container;
import org.airguide.ipdc.container.ContainerWriter;
import org.airguide.ipdc.container.Partition;
import org.airguide.ipdc.container.Piece;
import org.airguide.ipdc.model.Checks;
import org.airguide.ipdc.model.EsgTypes;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Text;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;

/**
 * Writes one edition. Session 1 has the init container, 2 the SDP files, 3 what every receiver
 * needs, and each from 4 the programmes of a range of services. Ranges of hours would go stale, as
 * an edition stays on air until the guide changes.
 */
final class Packing {
  static final long ANNOUNCEMENT = 1;

  private static final long FILES = 2;
  private static final long COMMON = 3;
  private static final long BOOTSTRAP = 100;
  private static final int RANGES = 8;
  private static final int CONTAINER_BYTES = 400_000;
  private static final int MAX_FRAGMENT = (1 << 20) - 2048;
  private static final String EXTENSION = "{urn:dvb:ipdc:esg_flute_extension:2005}";

  /** It is filled only if the edition has a URL. */
  final Library library = new Library();

  private final Style style;
  private final Edition edition;
  private final Carousel out;
  private final Survey survey;

  /** The session of each range of services, by its first id. */
  private final NavigableMap<String, Long> ranges = new TreeMap<>(Text.CODE_POINT_ORDER);

  private final Set<Long> opened = new TreeSet<>();
  private final Map<String, Integer> namesakes = new HashMap<>();
  private final BitSet taken = new BitSet();
  private final XmlReader xml = new XmlReader();

  Packing(Style style, Edition edition, Carousel out, Survey survey) {
    this.style = style;
    this.edition = edition;
    this.out = out;
    this.survey = survey;
    List<String> services = new ArrayList<>(survey.services);
    int each = (services.size() + RANGES - 1) / RANGES;
    for (int i = 0; i < services.size(); i += each) {
      ranges.put(services.get(i), COMMON + 1 + i / each);
    }
    open(ANNOUNCEMENT);
  }

  void add(Group group) throws IOException {
    Map<Long, Bin> bins = new TreeMap<>();
    Survey.visit(
        group,
        (name, bytes) -> {
          Optional<Tag> source = survey.read(bytes);
          Translation made = new Translation(survey, session(FILES));
          if (source.isPresent()) {
            made.add(source.get());
          }
          for (XmlElement fragment : made.fragments) {
            String id = EsgTypes.idOf(fragment).orElse("");
            byte[] text = Xml.bytes(fragment, EsgTypes.NAMESPACE);
            Checks.check(
                EsgTypes.decode(
                    new FragmentRecord(new Key("", id), 0, Span.ALWAYS, false, 0, text), xml),
                fault -> {});
            Memory.Stamp stamp =
                stamp(id, text)
                    .orElseThrow(
                        () ->
                            new MalformedException(
                                "another fragment has the id " + Text.excerpt(id)));
            bins.computeIfAbsent(sessionOf(fragment), tsi -> new Bin(group, tsi))
                .add(
                    id,
                    Piece.xml(
                        numberOf(stamp),
                        (int) stamp.version() & 0xFF,
                        EsgTypes.numberOf(fragment.name()),
                        style.gzipsFragments() ? Compression.GZIP.compress(text) : text));
          }
          for (Map.Entry<String, byte[]> picture : made.pictures.entrySet()) {
            Optional<Memory.Stamp> stamp = stamp(picture.getKey(), picture.getValue());
            if (stamp.isPresent()) {
              byte[] image = picture.getValue();
              String type =
                  image.length > 0 && image[0] == 'G'
                      ? "image/gif"
                      : image.length > 0 && image[0] == -1 ? "image/jpeg" : "image/png";
              bins.computeIfAbsent(common(), tsi -> new Bin(group, tsi))
                  .add(
                      picture.getKey(),
                      Piece.auxiliary(
                          numberOf(stamp.get()),
                          (int) stamp.get().version() & 0xFF,
                          picture.getKey(),
                          type,
                          image));
            }
          }
        });
    for (Bin bin : bins.values()) {
      bin.send();
    }
  }

  void finish() throws IOException {
    List<Partition> partitions = new ArrayList<>();
    for (long tsi : opened.stream().filter(one -> one >= COMMON).collect(Collectors.toList())) {
      String first =
          ranges.entrySet().stream()
              .filter(range -> range.getValue() == tsi)
              .map(Map.Entry::getKey)
              .findFirst()
              .orElse("");
      String next = tsi == COMMON ? null : ranges.higherKey(first);
      // The common range ends with the last character there is.
      String last =
          tsi == COMMON
              ? "\uDBFF\uDFFF"
              : next == null ? survey.services.last() : requireNonNull(survey.services.lower(next));
      partitions.add(Partition.ofServices(session(tsi), first, last));
    }
    byte[] init = ContainerWriter.init(style.init(), partitions, Collections.emptyList());
    long version = edition.memory().stamp("object", "init", init).version();
    out.add(container(ANNOUNCEMENT, Container.INIT_ID, version, init).about(Span.ALWAYS));
    if (edition.url().isPresent()) {
      library.init =
          Optional.of(new Library.Box(Container.CONTEXT + Container.INIT_ID, version, init, true));
      library.files.putAll(survey.files);
    }
    for (Map.Entry<String, byte[]> file : survey.files.entrySet()) {
      open(FILES);
      out.add(
          object(session(FILES), file.getKey(), Library.typeOf(file.getValue()), file.getValue()));
    }
    bootstrap();
  }

  /**
   * A unicast receiver would not hear the well-known group, so it gets the bootstrap on its own
   * flow.
   */
  private void bootstrap() throws IOException {
    Flow flow = edition.flow();
    Flow known = WellKnown.bootstrap(WellKnown.familyOf(flow));
    Session session =
        Session.of(
            flow.destination().isMulticastAddress()
                ? new Flow(flow.source().orElse(null), known.destination(), known.port())
                : flow,
            BOOTSTRAP);
    out.open(session, Collections.singletonMap("FullFDT", "true"));
    Descriptors descriptors = new Descriptors(style, edition);
    out.add(
        object(session, "ESGProviderDiscovery2.xml", Esg.PROVIDERS_TYPE, descriptors.providers(2)));
    out.add(
        object(session, "ESGAccessDescriptor2", AccessPoint.MEDIA_TYPE_2, descriptors.access(2)));
    out.add(object(session, "ESGProviderDiscovery.xml", "text/xml", descriptors.providers(1)));
    out.add(object(session, "ESGAccessDescriptor", AccessPoint.MEDIA_TYPE, descriptors.access(1)));
  }

  private Parcel object(Session session, String location, String type, byte[] bytes) {
    Memory.Stamp stamp =
        edition.memory().stamp("object", session.tsi().orElse(0) + " " + location, bytes);
    return new Parcel(
            session, stamp.number() << 12 | (stamp.version() & 0xFFF), location, type, bytes)
        .uncompressed()
        .about(Span.ALWAYS);
  }

  private Parcel container(long tsi, int id, long version, byte[] bytes) {
    open(tsi);
    Parcel parcel =
        new Parcel(
                session(tsi),
                (long) id << 16 | (version & 0xFFFF),
                Container.CONTEXT + id,
                Container.MEDIA_TYPE,
                bytes)
            .with(EXTENSION + "Version-ID-Length", "16");
    return style.gzipsFragments() ? parcel.uncompressed() : parcel;
  }

  /** Empty if this edition has the id already. */
  private Optional<Memory.Stamp> stamp(String id, byte[] bytes) throws MalformedException {
    if (bytes.length > MAX_FRAGMENT) {
      throw new MalformedException(
          "it is past the limit of " + MAX_FRAGMENT + " bytes for a fragment");
    }
    Memory.Stamp stamp = edition.memory().stamp("fragment", id, bytes);
    boolean repeated = taken.get(numberOf(stamp));
    taken.set(numberOf(stamp));
    return repeated ? Optional.empty() : Optional.of(stamp);
  }

  private long sessionOf(XmlElement fragment) {
    List<XmlElement> references = fragment.children("ServiceRef");
    String service =
        references.size() == 1 && !fragment.name().equals("ServiceBundle")
            ? references.get(0).attribute("IDRef").orElse("")
            : "";
    return style.partitioned && survey.services.contains(service)
        ? requireNonNull(ranges.floorEntry(service)).getValue()
        : common();
  }

  private long common() {
    return style.partitioned ? COMMON : ANNOUNCEMENT;
  }

  private void open(long tsi) {
    if (opened.add(tsi)) {
      out.open(session(tsi), Collections.singletonMap("FullFDT", "true"));
    }
  }

  private Session session(long tsi) {
    return Session.of(edition.flow(), tsi);
  }

  private static int numberOf(Memory.Stamp stamp) {
    return (int) (stamp.number() & 0xFFFFFF);
  }

  /** Fills the containers of one group in one session. */
  private final class Bin {
    private final Group group;
    private final long tsi;
    private final Map<String, Piece> pieces = new LinkedHashMap<>();
    private int size;
    private int strings;

    Bin(Group group, long tsi) {
      this.group = group;
      this.tsi = tsi;
    }

    /** Pointers to strings have 16 bits. */
    void add(String id, Piece piece) throws IOException {
      if (size > 0 && (size + piece.bytes.length > CONTAINER_BYTES || strings > 50_000)) {
        send();
      }
      pieces.put(id, piece);
      size += piece.bytes.length;
      strings += piece.uri.isEmpty() ? 0 : 3 * piece.uri.length() + 32;
    }

    void send() throws IOException {
      byte[] bytes = ContainerWriter.of(new ArrayList<>(pieces.values()));
      Optional<Instant> start = group.span().start();
      String name =
          start.map(Instant::toString).orElse("timeless")
              + " "
              + group.serviceId().orElse("")
              + " "
              + tsi;
      Memory.Stamp stamp =
          edition
              .memory()
              .stamp("container", name + " " + namesakes.merge(name, 1, Integer::sum), bytes);
      int id = (int) (2 + (stamp.number() - 1) % 0xFFFE);
      boolean sent = stamp.number() * edition.offAirPercent() % 100 >= edition.offAirPercent();
      if (sent) {
        Parcel parcel = container(tsi, id, stamp.version(), bytes);
        out.add(tsi == COMMON ? parcel.about(Span.ALWAYS) : parcel);
      }
      if (edition.url().isPresent()) {
        library.add(
            start.map(time -> Math.max(1, time.getEpochSecond() / 86_400)).orElse(0L),
            new Library.Box(Container.CONTEXT + id, stamp.version(), bytes, sent),
            pieces);
      }
      pieces.clear();
      size = 0;
      strings = 0;
    }
  }
}
