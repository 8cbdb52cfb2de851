package org.airguide.soak;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.delivery.Session;
import org.airguide.api.headend.CarouselObject;
import org.airguide.api.headend.CarouselSink;
import org.airguide.api.headend.GuideEdition;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.Transmitter;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.io.DurableFiles;
import org.airguide.capture.CaptureFormat;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.SendOptions;
import org.airguide.headend.source.DemoGuide;
import org.airguide.release.RepositoryPublisher;
import org.airguide.update.tuf.SignatureScheme;
import org.airguide.writers.ip.PcapTransmitter;
import org.airguide.writers.ipdc.IpdcWriter;
import org.airguide.writers.link.AlpTransmitter;
import org.airguide.writers.link.HdlcTransmitter;
import org.airguide.writers.oma.OmaWriter;
import org.airguide.writers.signalling.Atsc3SignallingWriter;
import org.airguide.writers.signalling.MbmsSignallingWriter;

/** Sound inputs for each fuzz target, from our own writers and from real broadcasts. */
final class FuzzSeeds {
  static final int MOST_BYTES = 24_000;
  static final List<EditionPublisher> STATIONS = new ArrayList<>();

  /** Stands between the parts of an input. Unlike a length, it survives an insertion. */
  private static final String MARK = "\u00FE-\u00FE-";

  private static final Map<String, List<CarouselObject>> PARCELS = new TreeMap<>();

  static {
    try {
      for (GuideWriter writer : List.of(new OmaWriter(), new IpdcWriter())) {
        for (String dialect : writer.dialects()) {
          EditionPublisher editionPublisher =
              station(
                  new Tap(
                      writer,
                      object ->
                          PARCELS.computeIfAbsent(dialect, any -> new ArrayList<>()).add(object)),
                  new SendOptions(dialect, RollingHeadEnd.FLOW)
                      .url(URI.create("http://sg.example/")));
          if (!dialect.contains("-")) {
            STATIONS.add(editionPublisher);
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private FuzzSeeds() {}

  static List<byte[]> of(String target) throws Exception {
    List<byte[]> all =
        switch (target) {
          case "xml", "omaFragment" -> both(fragments(), shared("oma/schemas/.*\\.xml"));
          case "text" ->
              both(
                  shared(".*\\.sdp"),
                  texts(
                      "udp://192.0.2.1@[ff05::1]:1?tsi=2",
                      "a=%41&b",
                      "P1DT2H3.5S",
                      "2030-05-01T12:00:00+02:00"));
          case "mime", "mbmsAnnouncement" -> shared("mbms/.*\\.(multipart|xml|sdp)");
          case "settings" -> SettingsInputs.settingsSeeds();
          case "credentials" -> SettingsInputs.credentialSeeds();
          case "flute" -> datagrams();
          case "capture" -> shared(".*\\.pcap(ng)?");
          case "transportStream" -> shared("dvb/.*\\.ts");
          case "sections" -> shared("dvb/.*\\.sections");
          case "tables" -> TableInputs.seeds();
          case "alp" -> List.of(recording(new AlpTransmitter(), ".alp", plain()), compressedAlp());
          case "rohc" -> compressed();
          case "hdlc" -> List.of(recording(new HdlcTransmitter(), ".hdlc", plain()));
          case "atscSignalling" -> shared("oma/captures/(lls|sls)/.*");
          case "omaUnit" -> contents("oma");
          case "ipdcContainer", "ipdcLists" ->
              both(contents("ipdc"), List.of(answer("/ipdc/interactive?type=DeliveryList")));
          case "ipdcFragment" -> ipdcFragments();
          case "updateMetadata" -> metadata();
          case "xmltv" ->
              texts(
                  "<?xml version='1.0' encoding='ISO-8859-1'?><!DOCTYPE tv SYSTEM 'xmltv.dtd'><tv><channel id='a'><display-name lang='en'>7.1</display-name><icon src='http://a.example/a.png'/></channel><programme channel='a' start='20301027023000 CEST' stop='203010270330'><title>A &amp; B&nbsp;</title><desc>C</desc><length units='minutes'>5</length><category>News</category><episode-num system='xmltv_ns'>1.2.</episode-num><rating system='MPAA'><value>PG</value></rating></programme></tv>");
          case "query" ->
              texts(
                  "\ntype=sgdu&fragmentType=2&startTime=4112812800&all=true",
                  "?type=sgdd&lastResponseVersion=1&bcastrelease=1.1",
                  "/repair?fileURI=a&SBN=0;ESI=1-2,4+2",
                  "/session.sdp",
                  "/ipdc/interactive?type=DeliveryList",
                  "/ipdc/repair?type=ESGContainer&containerID=1&version=1");
          case "notification" ->
              both(
                  both(kept(target), kept("capGateway")),
                  shared("oma/.*(?i:aeat).*\\.xml|cap/.*\\.(cap|xml)"));
          case "capGateway" -> both(kept(target), shared("cap/.*\\.(cap|xml)"));
          case "atscSignature" ->
              both(kept(target), shared("signatures/.*xml|oma/captures/.*signed.*(bin|826)"));
          case "interactivity" ->
              both(
                  kept(target),
                  List.of(
                      HexFormat.of().parseHex("1f8b080800000000000361004b040043beb7e801000000")));
          case "mqtt" -> texts("{\"command\":\"check-update\",\"id\":[17]}", "0\4\0\1ab");
          case "webRequest" ->
              texts(
                  "limit=5&at=2030-05-01T12:00:00+02:00&lang=en,de&token=0123456789abcdef\n[::1]:80");
          case "backEnd" -> kept(target);
          case "objects" -> objects();
          case "broadcast" ->
              List.of(
                  recording(
                      new PcapTransmitter(),
                      ".pcap",
                      plain().bearer(new Atsc3SignallingWriter(Map.of()))),
                  recording(
                      new PcapTransmitter(),
                      ".pcap",
                      plain().bearer(new MbmsSignallingWriter(Map.of())).fec("raptor")));
          default -> throw new IllegalArgumentException(target + " has no seeds");
        };
    return all.stream()
        .map(seed -> Arrays.copyOf(seed, Math.min(seed.length, MOST_BYTES)))
        .toList();
  }

  /** The inputs that once broke a target, and seeds that no writer of ours makes. */
  static List<byte[]> kept(String target) throws IOException {
    Path folder = TestEnvironment.root().resolve("runtime/soak/src/test/resources").resolve(target);
    return Files.exists(folder) ? read(folder, ".*") : List.of();
  }

  static List<byte[]> split(byte[] input) {
    return Stream.of(new String(input, ISO_8859_1).split(MARK))
        .map(part -> part.getBytes(ISO_8859_1))
        .toList();
  }

  static TimedDatagramSink sink(Consumer<ByteBuffer> datagrams) {
    return new TimedDatagramSink() {
      @Override
      public void advanceTo(long epochMicros) {}

      @Override
      public void accept(Flow flow, ByteBuffer payload) {
        datagrams.accept(payload);
      }
    };
  }

  private static SendOptions plain() {
    return new SendOptions("oma", RollingHeadEnd.FLOW);
  }

  private static EditionPublisher station(GuideWriter writer, SendOptions options)
      throws IOException {
    EditionPublisher editionPublisher =
        new EditionPublisher(writer, options, () -> RollingHeadEnd.START);
    editionPublisher.publish(DemoGuide.on(RollingHeadEnd.START).subList(0, 2));
    return editionPublisher;
  }

  private static byte[] answer(String target) throws IOException {
    return STATIONS
        .get(1)
        .answer(new HttpQuery("GET", target, Map.of(), new byte[0], RollingHeadEnd.START))
        .body();
  }

  private static byte[] recording(Transmitter transmitter, String suffix, SendOptions options)
      throws Exception {
    Path file = Files.createTempFile("seed", suffix);
    try {
      try (Transmission out = transmitter.open(file.toString())) {
        new CarouselBroadcast(station(new OmaWriter(), options), RollingHeadEnd.START)
            .send(out, 1, round -> {});
      }
      return Files.readAllBytes(file);
    } finally {
      Files.delete(file);
    }
  }

  private static List<byte[]> datagrams() throws Exception {
    List<byte[]> captures = new ArrayList<>(shared("flute/.*\\.pcap"));
    for (String code : List.of("raptor:200", "raptorq:200", "reed-solomon:200")) {
      captures.add(recording(new PcapTransmitter(), ".pcap", plain().fec(code).loss(0.4, 1)));
    }
    List<byte[]> inputs = new ArrayList<>();
    for (byte[] capture : captures) {
      StringBuilder input = new StringBuilder();
      new CaptureFormat((code, where, detail) -> {})
          .replay(
              new ByteArrayInputStream(capture),
              "seed",
              sink(datagram -> input.append(ISO_8859_1.decode(datagram)).append(MARK)));
      inputs.add(input.toString().getBytes(ISO_8859_1));
    }
    return inputs;
  }

  private static List<byte[]> rohcPackets() throws IOException {
    ByteReader in =
        new ByteReader(
            Files.readAllBytes(TestEnvironment.shared("data/rohc/lls-and-esg-only.umode.bin")));
    List<byte[]> packets = new ArrayList<>();
    while (in.remaining() > 0) {
      packets.add(in.bytes(in.u16()));
    }
    return packets;
  }

  private static byte[] compressedAlp() throws IOException {
    ByteWriter stream = new ByteWriter();
    rohcPackets().forEach(packet -> stream.u16(0x4000 | packet.length).bytes(packet));
    return stream.toByteArray();
  }

  /** Whole packets; and their headers alone, after tables of two pipes that have no checksums. */
  private static List<byte[]> compressed() throws IOException {
    StringBuilder whole = new StringBuilder();
    StringBuilder headers = new StringBuilder();
    for (String pipe : List.of("00", "04")) {
      String table = "3eff0100021840 11c0000201e9fc00" + pipe + "0fa00fa0 00400001200000000001";
      byte[] bytes = Hex.bytes("00" + pipe + table);
      headers.append(new String(bytes, ISO_8859_1)).append(MARK);
    }
    for (byte[] packet : rohcPackets()) {
      whole.append(new String(packet, ISO_8859_1)).append(MARK);
      headers.append(new String(packet, 0, 32, ISO_8859_1)).append(MARK);
    }
    return Stream.of(whole, headers).map(seed -> seed.toString().getBytes(ISO_8859_1)).toList();
  }

  private static List<byte[]> objects() throws IOException {
    List<byte[]> inputs = new ArrayList<>();
    for (List<CarouselObject> objects : PARCELS.values()) {
      StringBuilder input = new StringBuilder();
      objects.stream()
          .sorted(Comparator.comparingInt(object -> object.content().length))
          .forEach(
              object ->
                  input.append(
                      String.join(
                          "\n",
                          object.location(),
                          object.contentType(),
                          new String(object.content(), ISO_8859_1) + MARK)));
      inputs.add(input.toString().getBytes(ISO_8859_1));
    }
    for (byte[] bundle : shared("mbms/announcements/[^/]*")) {
      inputs.add(
          ("bundle\nmultipart/related\n" + new String(bundle, ISO_8859_1)).getBytes(ISO_8859_1));
    }
    return inputs;
  }

  private static List<byte[]> metadata() throws IOException {
    List<byte[]> all = new ArrayList<>();
    for (SignatureScheme scheme : SignatureScheme.values()) {
      Path folder = Files.createTempDirectory("seed");
      try (RepositoryPublisher publisher =
          new RepositoryPublisher(
              folder.resolve("repo"), folder.resolve("keys"), RollingHeadEnd.START)) {
        publisher.init(scheme, 1, 0);
        all.addAll(read(folder, "repo/metadata/.*"));
      } finally {
        DurableFiles.deleteTree(folder);
      }
    }
    return all;
  }

  private static List<byte[]> fragments() throws IOException {
    return DemoGuide.on(RollingHeadEnd.START).subList(0, 2).stream()
        .flatMap(group -> group.fragments().values().stream())
        .toList();
  }

  private static List<byte[]> ipdcFragments() {
    return PARCELS.get("ipdc").stream()
        .flatMap(
            object ->
                Pattern.compile(
                        "(?s)<((?:\\w+:)?(?:Service|Content|ScheduleEvent|Acquisition|Purchase\\w*|ServiceBundle))\\b.*?</\\1>")
                    .matcher(new String(object.content(), UTF_8))
                    .results())
        .map(
            found ->
                found.group().replaceAll("(</?| )(?!xml)\\w+:(\\w+[ =/>])", "$1$2").getBytes(UTF_8))
        .toList();
  }

  private static List<byte[]> contents(String format) {
    return PARCELS.keySet().stream()
        .filter(dialect -> dialect.startsWith(format))
        .flatMap(dialect -> PARCELS.get(dialect).stream().map(CarouselObject::content))
        .toList();
  }

  private static List<byte[]> shared(String pattern) throws IOException {
    return read(TestEnvironment.shared("data"), pattern);
  }

  private static List<byte[]> read(Path folder, String pattern) throws IOException {
    List<byte[]> all = new ArrayList<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        if (folder.relativize(file).toString().matches(pattern)) {
          all.add(Files.readAllBytes(file));
        }
      }
    }
    return all;
  }

  private static List<byte[]> texts(String... texts) {
    return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
  }

  private static List<byte[]> both(List<byte[]> some, List<byte[]> more) {
    return Stream.concat(some.stream(), more.stream()).toList();
  }

  /** Shows what a writer puts on the carousel. */
  private record Tap(GuideWriter writer, Consumer<CarouselObject> parcels) implements GuideWriter {
    @Override
    public List<String> dialects() {
      return writer.dialects();
    }

    @Override
    public HttpEndpoint write(GuideEdition edition, CarouselSink out) throws IOException {
      return writer.write(
          edition,
          new CarouselSink() {
            @Override
            public void open(Session session, Map<String, String> attributes) {
              out.open(session, attributes);
            }

            @Override
            public void add(CarouselObject object) throws IOException {
              parcels.accept(object);
              out.add(object);
            }
          });
    }
  }
}
