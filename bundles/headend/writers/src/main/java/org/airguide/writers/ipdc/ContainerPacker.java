package org.airguide.writers.ipdc;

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
import org.airguide.api.headend.CarouselObject;
import org.airguide.api.headend.CarouselSink;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideEdition;
import org.airguide.api.headend.VersionRegistry;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.ipdc.bootstrap.EsgAccessPoint;
import org.airguide.ipdc.bootstrap.OfferedEsg;
import org.airguide.ipdc.bootstrap.WellKnownFlows;
import org.airguide.ipdc.container.EncapsulatedFragment;
import org.airguide.ipdc.container.EsgContainer;
import org.airguide.ipdc.container.SessionPartition;
import org.airguide.ipdc.model.EsgFragmentValidator;
import org.airguide.ipdc.model.EsgTypes;

/**
 * Writes one edition. Session 1 has the init container, 2 the SDP files, 3 what every receiver
 * needs, and each from 4 the programmes of a range of services. Ranges of hours would go stale, as
 * an edition stays on air until the guide changes.
 */
final class ContainerPacker {
  static final long ANNOUNCEMENT = 1;

  private static final long FILES = 2;
  private static final long COMMON = 3;
  private static final long BOOTSTRAP = 100;
  private static final int RANGES = 8;
  private static final int CONTAINER_BYTES = 400_000;
  private static final int MAX_FRAGMENT = (1 << 20) - 2048;
  private static final String EXTENSION = "{urn:dvb:ipdc:esg_flute_extension:2005}";

  /** It is filled only if the edition has a URL. */
  final EsgEditionIndex index = new EsgEditionIndex();

  private final EsgOutputDialect dialect;
  private final GuideEdition edition;
  private final CarouselSink out;
  private final SourceGuideIndex guideIndex;

  /** The session of each range of services, by its first id. */
  private final NavigableMap<String, Long> ranges = new TreeMap<>(UntrustedText.CODE_POINT_ORDER);

  private final Set<Long> opened = new TreeSet<>();
  private final Map<String, Integer> sameName = new HashMap<>();
  private final BitSet taken = new BitSet();
  private final XmlReader xml = new XmlReader();

  ContainerPacker(
      EsgOutputDialect dialect,
      GuideEdition edition,
      CarouselSink out,
      SourceGuideIndex guideIndex) {
    this.dialect = dialect;
    this.edition = edition;
    this.out = out;
    this.guideIndex = guideIndex;
    List<String> services = new ArrayList<>(guideIndex.services);
    int each = (services.size() + RANGES - 1) / RANGES;
    for (int i = 0; i < services.size(); i += each) {
      ranges.put(services.get(i), COMMON + 1 + i / each);
    }
    open(ANNOUNCEMENT);
  }

  void add(FragmentGroup group) throws IOException {
    Map<Long, OpenContainer> containers = new TreeMap<>();
    SourceGuideIndex.visit(
        group,
        (name, bytes) -> {
          Optional<LenientElement> source = guideIndex.read(bytes);
          OmaToEsgConverter made = new OmaToEsgConverter(guideIndex, session(FILES));
          if (source.isPresent()) {
            made.add(source.get());
          }
          for (XmlElement fragment : made.fragments) {
            String id = EsgTypes.idOf(fragment).orElse("");
            byte[] text = EsgXml.bytes(fragment, EsgTypes.NAMESPACE);
            EsgFragmentValidator.check(
                EsgTypes.decode(
                    new FragmentRecord(new Key("", id), 0, Span.ALWAYS, false, 0, text), xml),
                fault -> {});
            VersionRegistry.Stamp stamp =
                stamp(id, text)
                    .orElseThrow(
                        () ->
                            new MalformedException(
                                "another fragment has the id " + UntrustedText.excerpt(id)));
            containers
                .computeIfAbsent(sessionOf(fragment), tsi -> new OpenContainer(group, tsi))
                .add(
                    id,
                    EncapsulatedFragment.xml(
                        numberOf(stamp),
                        (int) stamp.version() & 0xFF,
                        EsgTypes.numberOf(fragment.name()),
                        dialect.gzipsFragments() ? Compression.GZIP.compress(text) : text));
          }
          for (Map.Entry<String, byte[]> picture : made.pictures.entrySet()) {
            Optional<VersionRegistry.Stamp> stamp = stamp(picture.getKey(), picture.getValue());
            if (stamp.isPresent()) {
              byte[] image = picture.getValue();
              String type =
                  image.length > 0 && image[0] == 'G'
                      ? "image/gif"
                      : image.length > 0 && image[0] == -1 ? "image/jpeg" : "image/png";
              containers
                  .computeIfAbsent(common(), tsi -> new OpenContainer(group, tsi))
                  .add(
                      picture.getKey(),
                      EncapsulatedFragment.auxiliary(
                          numberOf(stamp.get()),
                          (int) stamp.get().version() & 0xFF,
                          picture.getKey(),
                          type,
                          image));
            }
          }
        });
    for (OpenContainer container : containers.values()) {
      container.send();
    }
  }

  void finish() throws IOException {
    List<SessionPartition> partitions = new ArrayList<>();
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
              : next == null
                  ? guideIndex.services.last()
                  : requireNonNull(guideIndex.services.lower(next));
      partitions.add(SessionPartition.ofServices(session(tsi), first, last));
    }
    byte[] init = ContainerWriter.init(dialect.init(), partitions, Collections.emptyList());
    long version = edition.versions().stamp("object", "init", init).version();
    out.add(container(ANNOUNCEMENT, EsgContainer.INIT_ID, version, init).about(Span.ALWAYS));
    if (edition.url().isPresent()) {
      index.init =
          Optional.of(
              new EsgEditionIndex.IndexedContainer(
                  EsgContainer.CONTEXT + EsgContainer.INIT_ID, version, init, true));
      index.files.putAll(guideIndex.files);
    }
    for (Map.Entry<String, byte[]> file : guideIndex.files.entrySet()) {
      open(FILES);
      out.add(
          object(
              session(FILES),
              file.getKey(),
              EsgEditionIndex.typeOf(file.getValue()),
              file.getValue()));
    }
    bootstrap();
  }

  /**
   * A unicast receiver would not hear the well-known group, so it gets the bootstrap on its own
   * flow.
   */
  private void bootstrap() throws IOException {
    Flow flow = edition.flow();
    Flow known = WellKnownFlows.bootstrap(WellKnownFlows.familyOf(flow));
    Session session =
        Session.of(
            flow.destination().isMulticastAddress()
                ? new Flow(flow.source().orElse(null), known.destination(), known.port())
                : flow,
            BOOTSTRAP);
    out.open(session, Collections.singletonMap("FullFDT", "true"));
    BootstrapDescriptorWriter writer = new BootstrapDescriptorWriter(dialect, edition);
    out.add(
        object(
            session, "ESGProviderDiscovery2.xml", OfferedEsg.PROVIDERS_TYPE, writer.providers(2)));
    out.add(object(session, "ESGAccessDescriptor2", EsgAccessPoint.MEDIA_TYPE_2, writer.access(2)));
    out.add(object(session, "ESGProviderDiscovery.xml", "text/xml", writer.providers(1)));
    out.add(object(session, "ESGAccessDescriptor", EsgAccessPoint.MEDIA_TYPE, writer.access(1)));
  }

  private CarouselObject object(Session session, String location, String type, byte[] bytes) {
    VersionRegistry.Stamp stamp =
        edition.versions().stamp("object", session.tsi().orElse(0) + " " + location, bytes);
    return new CarouselObject(
            session, stamp.number() << 12 | (stamp.version() & 0xFFF), location, type, bytes)
        .uncompressed()
        .about(Span.ALWAYS);
  }

  private CarouselObject container(long tsi, int id, long version, byte[] bytes) {
    open(tsi);
    CarouselObject object =
        new CarouselObject(
                session(tsi),
                (long) id << 16 | (version & 0xFFFF),
                EsgContainer.CONTEXT + id,
                EsgContainer.MEDIA_TYPE,
                bytes)
            .with(EXTENSION + "Version-ID-Length", "16");
    return dialect.gzipsFragments() ? object.uncompressed() : object;
  }

  /** Empty if this edition has the id already. */
  private Optional<VersionRegistry.Stamp> stamp(String id, byte[] bytes) throws MalformedException {
    if (bytes.length > MAX_FRAGMENT) {
      throw new MalformedException(
          "it is past the limit of " + MAX_FRAGMENT + " bytes for a fragment");
    }
    VersionRegistry.Stamp stamp = edition.versions().stamp("fragment", id, bytes);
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
    return dialect.partitioned && guideIndex.services.contains(service)
        ? requireNonNull(ranges.floorEntry(service)).getValue()
        : common();
  }

  private long common() {
    return dialect.partitioned ? COMMON : ANNOUNCEMENT;
  }

  private void open(long tsi) {
    if (opened.add(tsi)) {
      out.open(session(tsi), Collections.singletonMap("FullFDT", "true"));
    }
  }

  private Session session(long tsi) {
    return Session.of(edition.flow(), tsi);
  }

  private static int numberOf(VersionRegistry.Stamp stamp) {
    return (int) (stamp.number() & 0xFFFFFF);
  }

  /** Fills the containers of one group in one session. */
  private final class OpenContainer {
    private final FragmentGroup group;
    private final long tsi;
    private final Map<String, EncapsulatedFragment> fragments = new LinkedHashMap<>();
    private int size;
    private int strings;

    OpenContainer(FragmentGroup group, long tsi) {
      this.group = group;
      this.tsi = tsi;
    }

    /** Pointers to strings have 16 bits. */
    void add(String id, EncapsulatedFragment fragment) throws IOException {
      if (size > 0 && (size + fragment.bytes.length > CONTAINER_BYTES || strings > 50_000)) {
        send();
      }
      fragments.put(id, fragment);
      size += fragment.bytes.length;
      strings += fragment.uri.isEmpty() ? 0 : 3 * fragment.uri.length() + 32;
    }

    void send() throws IOException {
      byte[] bytes = ContainerWriter.of(new ArrayList<>(fragments.values()));
      Optional<Instant> start = group.span().start();
      String name =
          start.map(Instant::toString).orElse("timeless")
              + " "
              + group.serviceId().orElse("")
              + " "
              + tsi;
      VersionRegistry.Stamp stamp =
          edition
              .versions()
              .stamp("container", name + " " + sameName.merge(name, 1, Integer::sum), bytes);
      int id = (int) (2 + (stamp.number() - 1) % 0xFFFE);
      boolean sent = stamp.number() * edition.offAirPercent() % 100 >= edition.offAirPercent();
      if (sent) {
        CarouselObject object = container(tsi, id, stamp.version(), bytes);
        out.add(tsi == COMMON ? object.about(Span.ALWAYS) : object);
      }
      if (edition.url().isPresent()) {
        index.add(
            start.map(time -> Math.max(1, time.getEpochSecond() / 86_400)).orElse(0L),
            new EsgEditionIndex.IndexedContainer(
                EsgContainer.CONTEXT + id, stamp.version(), bytes, sent),
            fragments);
      }
      fragments.clear();
      size = 0;
      strings = 0;
    }
  }
}
