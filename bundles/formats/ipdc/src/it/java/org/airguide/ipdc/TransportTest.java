package org.airguide.ipdc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.ipdc.EsgBytes.item;
import static org.airguide.ipdc.EsgBytes.service;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.SessionDescription;
import org.airguide.base.bytes.Compression;
import org.airguide.fixtures.Hex;
import org.airguide.flute.send.FluteSender;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TransportTest extends IpdcRigTest {
  private static final String SDP =
      "v=0\r\ns=x\r\nc=IN IP4 233.252.0.9\r\nt=0 0\r\nm=video %d RTP/AVP 33\r\n";

  @Test
  void containersThatComeBeforeTheInitContainerAreHeld() throws IOException {
    FluteSender sender = rig.bootstrap().sender(1, Map.of(), item(2, 0, service("a", "Early")));
    rig.send(IpdcRig.GUIDE, sender, datagram -> true);
    assertThat(rig.names()).isEmpty();
    assertThat(rig.isComplete()).isFalse();
    rig.send(IpdcRig.GUIDE, rig.sender(1, Map.of(), EsgBytes.init()), datagram -> true);
    assertThat(rig.names()).containsExactly("Early");
    assertThat(rig.isComplete()).isTrue();
  }

  @Test
  void savedContainersThatDisagreeAreReported(@TempDir Path saved) throws IOException {
    Files.write(saved.resolve("esg_cid_1"), EsgBytes.init().bytes());
    Files.write(
        saved.resolve("esg_cid_2"), EsgBytes.container(service("a", "One"), service("b", "Two")));
    Files.write(
        saved.resolve("esg_cid_3"), EsgBytes.container(service("a", "Other"), service("b", "Two")));
    rig.start().replay(saved);
    assertThat(rig.names()).containsExactly("Other", "Two");
    assertThat(rig.findings.all())
        .singleElement()
        .asString()
        .contains("esg_cid_3", "fragment a ", "ipdc.conflicting-fragments");
  }

  @Test
  void aNewContainerUpdatesAddsAndRemovesAndVersionsWrap() throws IOException {
    rig.bootstrap();
    int toi = 0;
    for (int version : new int[] {253, 254, 0, 255, 0, 200}) {
      rig.send(
          EsgBytes.init(),
          item(
              2,
              ++toi,
              EsgBytes.container(
                  Map.of(),
                  List.of(
                      EsgBytes.xml(1, version, service("a", "v" + version)),
                      EsgBytes.xml(toi + 1, 0, service("s" + toi, "s" + toi))))));
      assertThat(rig.names()).containsExactly("s" + toi, "v" + version);
    }
  }

  @Test
  void ofTwoVersionsInTwoContainersTheLaterCountsAcrossTheWrap() throws IOException {
    rig.bootstrap()
        .send(
            EsgBytes.init(),
            item(
                2,
                0,
                EsgBytes.container(Map.of(), List.of(EsgBytes.xml(1, 1, service("a", "New"))))),
            item(
                3,
                0,
                EsgBytes.container(Map.of(), List.of(EsgBytes.xml(1, 254, service("a", "Old"))))));
    assertThat(rig.names()).containsExactly("New");
  }

  @Test
  void onlyAFullTableRemovesAContainerAndNotBeforeItsFragmentsHaveMoved() throws IOException {
    rig.bootstrap().send(EsgBytes.init(), item(2, 0, service("a", "Moves"), service("b", "Goes")));
    rig.send(IpdcRig.GUIDE, rig.sender(1, Map.of(), EsgBytes.init()), datagram -> true);
    assertThat(rig.names()).containsExactly("Goes", "Moves");
    FluteSender next = rig.sender(1, EsgBytes.init(), item(3, 0, service("a", "Moves")));
    rig.send(IpdcRig.GUIDE, next, datagram -> !datagram.contains("Moves"));
    assertThat(rig.names()).containsExactly("Goes", "Moves");
    assertThat(rig.isComplete()).isFalse();
    rig.send(IpdcRig.GUIDE, next, datagram -> true);
    assertThat(rig.names()).containsExactly("Moves");
    assertThat(rig.isComplete()).isTrue();
  }

  @Test
  void aLateOlderTableChangesNothing() throws IOException {
    FluteSender old =
        rig.bootstrap()
            .sender(
                1,
                EsgBytes.init(),
                item(2, 0, service("a", "Old")),
                item(3, 0, service("b", "Gone")));
    FluteSender fresh = rig.sender(1, EsgBytes.init(), item(2, 1, service("a", "New")));
    for (FluteSender sender : List.of(fresh, old, fresh)) {
      rig.send(IpdcRig.GUIDE, sender, datagram -> true);
    }
    assertThat(rig.names()).containsExactly("New");
    assertThat(rig.isComplete()).isTrue();
  }

  @Test
  void aSplitToiSaysWhichOfTwoListedVersionsIsTheLater() throws IOException {
    Map<String, String> table =
        Map.of("{urn:dvb:ipdc:esg_flute_extension:2005}Version-ID-Length", "8");
    rig.bootstrap()
        .send(
            IpdcRig.GUIDE,
            rig.sender(
                1,
                table,
                EsgBytes.init(),
                item(2, 0, service("a", "Wrapped")),
                item(2, 255, service("a", "Old")),
                new EsgBytes.Item(
                    0x301,
                    "nameless",
                    EsgBytes.CONTAINER,
                    EsgBytes.container(service("b", "By its TOI")))),
            datagram -> true);
    assertThat(rig.names()).containsExactly("By its TOI", "Wrapped");
    assertThat(rig.isComplete()).isTrue();
  }

  @Test
  void aContainerOutOfRangeIsRefusedAloneAndItsLastGoodVersionStays() throws IOException {
    rig.bootstrap()
        .send(EsgBytes.init(), item(2, 0, service("a", "Good")), item(3, 0, service("b", "One")));
    List<EsgBytes.Entry> entries =
        List.of(
            EsgBytes.xml(1, 1, service("a", "Half applied")),
            new EsgBytes.Entry(0, 0, 2, Hex.bytes("0023 7f 3c")));
    rig.send(
        item(1, 1, Hex.bytes("01 e2 00 000009 000100 f3")),
        item(2, 1, EsgBytes.container(Map.of(), entries)),
        item(3, 1, service("b", "Two")));
    assertThat(rig.names()).containsExactly("Good", "Two");
    assertThat(rig.findings.codes()).containsExactly("ipdc.bad-container", "ipdc.bad-container");
    assertThat(rig.isComplete()).isFalse();
  }

  @Test
  void aBrokenFragmentCostsOnlyItselfAndKeepsItsLastGoodVersion() throws IOException {
    rig.bootstrap().send(EsgBytes.init(), item(2, 0, service("a", "Good")));
    rig.send(
        EsgBytes.init(),
        item(
            2,
            1,
            "<Service serviceID='a'><ServiceName></Service>",
            "<Service/>",
            "junk",
            service("b", "Neighbour")));
    assertThat(rig.names()).containsExactly("Good", "Neighbour");
    assertThat(rig.findings.codes()).containsOnly("ipdc.bad-fragment").hasSize(3);
  }

  @Test
  void gzippedFragmentsAreReadAndBombsAreBounded() throws IOException {
    rig.settings.put("maxFragmentBytes", 4096);
    rig.settings.put("maxObjectBytes", 20_000);
    Function<String, EsgBytes.Entry> gzipped =
        text -> {
          byte[] bytes = Compression.GZIP.compress(text.getBytes(UTF_8));
          return new EsgBytes.Entry(
              0, 0, 1, EsgBytes.join(Hex.bytes("0023" + EsgBytes.length(bytes.length)), bytes));
        };
    EsgBytes.Entry bomb = gzipped.apply(service("b", " ".repeat(100_000)));
    rig.bootstrap()
        .send(
            item(1, 0, EsgBytes.init("f2 7f 05 01 01 03 00 0000")),
            item(
                2,
                0,
                EsgBytes.container(
                    Map.of(), List.of(bomb, gzipped.apply(service("a", "Packed"))))));
    assertThat(rig.names()).containsExactly("Packed");
    assertThat(rig.findings.all()).singleElement().asString().contains("limit of 4096 bytes");
    rig.send(
        IpdcRig.GUIDE,
        rig.sender(
            1, Map.of(), item(3, 0, EsgBytes.container(Map.of(), Collections.nCopies(100, bomb)))),
        datagram -> true);
    assertThat(rig.findings.all())
        .hasSizeLessThan(10)
        .last()
        .asString()
        .contains("limit of 20000 bytes");
  }

  @Test
  void onlyThePartitionsNeededAreOpenedAndOneThatGoesTakesItsContainers() throws IOException {
    rig.settings.put("hoursAhead", 30);
    Function<Integer, EsgBytes.Item> init =
        count ->
            item(
                1,
                count,
                EsgBytes.container(
                    Map.of(
                        0xE200,
                        Hex.bytes("f3 ff 05 01 01 01 03 00 0000"),
                        0x0300,
                        Hex.bytes("ffffff"),
                        0xE1FF,
                        Hex.bytes(
                            "01 7f 0000 0101 02 %02x 7f".formatted(count)
                                + "00 00000000 e9fc0002 0fa0 0002 0018  01 00000000 e9fc0003 0fa0 0003 0030  02 00000000 e9fc0004 0fa0 0004 00a8")),
                    List.of()));
    Flow today = Flow.parse("udp://233.252.0.2:4000");
    Flow tomorrow = Flow.parse("udp://233.252.0.3:4000");
    EsgBytes.Item index =
        item(
            9,
            0,
            EsgBytes.container(
                Map.of(0x0400, Hex.bytes("ffff"), 0x0501, Hex.bytes("ff")), List.of()));
    rig.bootstrap().send(init.apply(3), index);
    assertThat(rig.openFlows())
        .containsExactlyInAnyOrder(IpdcRig.BOOTSTRAP, IpdcRig.GUIDE, today, tomorrow);
    rig.send(today, 2, item(2, 0, service("a", "Today")));
    assertThat(rig.isComplete()).isFalse();
    rig.send(tomorrow, 3, item(3, 0, service("b", "Tomorrow")));
    assertThat(rig.names()).containsExactly("Today", "Tomorrow");
    assertThat(rig.isComplete()).isTrue();
    rig.send(init.apply(1), index);
    assertThat(rig.names()).containsExactly("Today");
    assertThat(rig.openFlows()).doesNotContain(tomorrow);
    assertThat(rig.findings.all()).isEmpty();
  }

  @Test
  void sdpFilesAreFollowedInTheirOwnSessionEvenAfterARestart() throws IOException {
    Flow files = Flow.parse("udp://233.252.0.5:4002");
    EsgBytes.Item guide =
        item(
            2,
            0,
            """
        <Acquisition acquisitionID='a'><ComponentDescription><SessionDescription>
        <SDPStream>v=0
        c=IN IP4 233.252.0.5
        a=flute-tsi:6
        m=application 4002 FLUTE/UDP 0</SDPStream><SDPURI>http://harbour.example/one</SDPURI>
        </SessionDescription></ComponentDescription></Acquisition>""",
            "<Service serviceID='s'><AcquisitionRef IDRef='a'/></Service>");
    for (int port : new int[] {5000, 5002}) {
      rig.bootstrap().send(EsgBytes.init(), guide);
      assertThat(rig.isComplete()).isEqualTo(port == 5002);
      rig.send(
          files,
          6,
          new EsgBytes.Item(
              port,
              "http://harbour.example/one",
              "application/sdp",
              SDP.formatted(port).getBytes(UTF_8)));
      assertThat(
              rig.ask(view -> view.tunings(rig.key("s"), Viewer.ANYONE))
                  .get(0)
                  .streams()
                  .get(0)
                  .flow()
                  .orElseThrow()
                  .port())
          .isEqualTo(port);
      assertThat(rig.isComplete()).isTrue();
      rig.close();
    }
    rig.bootstrap().send(EsgBytes.init(), item(2, 1, service("s", "Silent")));
    assertThat(rig.openFlows()).doesNotContain(files);
    assertThat(
            rig.<Optional<Fragment>>ask(
                view -> view.find(rig.key("http://harbour.example/one"), Fragment.class)))
        .isEmpty();
  }

  @Test
  void auxiliaryDataGivesPicturesDescriptionsAndFiles() throws IOException {
    byte[] strings =
        ("\1\0logo.png\0image/png\0" + "gzip\0a.sdp\0application/sdp\0" + "\0page\0text/html\0")
            .getBytes(UTF_8);
    byte[] sdp = Compression.GZIP.compress(SDP.formatted(1).getBytes(UTF_8));
    rig.bootstrap()
        .send(
            EsgBytes.init(),
            item(
                2,
                0,
                EsgBytes.container(
                    Map.of(0x0200, strings),
                    List.of(
                        new EsgBytes.Entry(1, 0, 1, Hex.bytes("0001 00 05 89504e470d")),
                        new EsgBytes.Entry(
                            1,
                            0,
                            2,
                            EsgBytes.join(Hex.bytes("0015 00" + EsgBytes.length(sdp.length)), sdp)),
                        new EsgBytes.Entry(2, 0, 3, Hex.bytes("0030 00 02 6869"))))));
    assertThat(rig.ask(view -> view.picture(IpdcRig.PROVIDER, "logo.png")).orElseThrow())
        .hasSize(5);
    assertThat(rig.get("a.sdp", SessionDescription.class).streams()).hasSize(1);
    assertThat(rig.get("page", Fragment.class).element().value("AuxData")).contains("aGk=");
  }

  @Test
  void fileTablesPastTheLimitOfContainersAreRefusedAndCostAGuideNothing() throws IOException {
    rig.settings.put("entryPoints", IpdcRig.GUIDE.toString());
    rig.bootstrap();
    for (int tsi = 2; tsi <= 3; tsi++) {
      rig.send(
          IpdcRig.GUIDE,
          rig.sender(
              tsi,
              IntStream.range(2, 5002)
                  .mapToObj(id -> item(id, 0, new byte[] {'~', '~'}))
                  .toArray(EsgBytes.Item[]::new)),
          datagram -> !datagram.endsWith("~~"));
    }
    assertThat(rig.findings.all()).singleElement().asString().contains("limit of 8192 containers");
    rig.send(EsgBytes.init(), item(2, 0, service("a", "Heard")));
    assertThat(rig.names()).containsExactly("Heard");
    assertThat(rig.isComplete()).isTrue();
  }

  @Test
  void anUnchangedRoundWritesNothingEvenAfterARestart() throws IOException {
    rig.bootstrap().send(EsgBytes.init(), item(2, 0, service("a", "Kept")));
    rig.close();
    rig.start();
    Map<Path, String> before = files();
    rig.send(
        IpdcRig.BOOTSTRAP,
        7,
        EsgBytes.bootstrap(
            EsgBytes.providers(EsgBytes.provider(IpdcRig.PROVIDER, 1, EsgBytes.esg("all", "", 1))),
            EsgBytes.onAir(1, 1)));
    rig.send(item(2, 0, service("a", "Kept")), EsgBytes.init());
    assertThat(rig.names()).containsExactly("Kept");
    assertThat(rig.isComplete()).isTrue();
    assertThat(files()).isEqualTo(before);
  }

  @Test
  void anEntryPointOrARecordingNeedsNoBootstrap() throws IOException {
    rig.settings.put("entryPoints", IpdcRig.GUIDE.toString());
    rig.start().send(EsgBytes.init(), item(2, 0, service("a", "Direct")));
    assertThat(rig.isComplete()).isTrue();
    rig.replay(
        List.of(
            Map.entry(
                Flow.parse("udp://233.252.0.2:4000"),
                rig.sender(1, item(2, 0, service("a", "Recorded")), EsgBytes.init())),
            Map.entry(
                Flow.parse("udp://233.252.0.3:4000"),
                rig.sender(1, item(2, 0, service("a", "Lost"))))));
    assertThat(rig.names()).containsExactly("Direct", "Recorded");
    assertThat(rig.ask(GuideView::origins))
        .containsExactly(IpdcRig.GUIDE.toString(), "udp://233.252.0.2:4000");
    assertThat(rig.findings.codes()).containsExactly("ipdc.no-init-container");
  }

  /** Whatever is lost on the way, two clean rounds leave the guide as the sender has it. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void theGuideCatchesUpAfterLossMovesAndRestarts(long seed) throws IOException {
    Random random = new Random(seed);
    rig.bootstrap();
    Map<Integer, Integer> places = new TreeMap<>();
    int[] versions = new int[8];
    for (int step = 1; step <= 24; step++) {
      int changed = random.nextInt(versions.length);
      versions[changed] += 1 + random.nextInt(100);
      places.put(changed, 1 + random.nextInt(4));
      places.values().remove(1);
      List<EsgBytes.Item> items = new ArrayList<>(List.of(EsgBytes.init()));
      for (int id : new TreeSet<>(places.values())) {
        byte[] bytes =
            EsgBytes.container(
                Map.of(),
                places.keySet().stream()
                    .filter(one -> places.get(one) == id)
                    .map(
                        one ->
                            EsgBytes.xml(
                                one,
                                versions[one] % 256,
                                service("s" + one, one + "v" + versions[one])))
                    .toList());
        items.add(
            new EsgBytes.Item(
                (long) id << 16 | (Arrays.hashCode(bytes) & 0xFFFF),
                "urn:dvb:ipdc:esg:cid:" + id,
                EsgBytes.CONTAINER,
                bytes));
      }
      Collections.shuffle(items, random);
      FluteSender sender = rig.sender(1, items.toArray(EsgBytes.Item[]::new));
      rig.send(IpdcRig.GUIDE, sender, datagram -> random.nextInt(3) > 0);
      if (step % 10 == 0) {
        rig.close();
        rig.bootstrap();
      }
      if (step % 3 == 0) {
        rig.send(IpdcRig.GUIDE, sender, datagram -> true);
        rig.send(IpdcRig.GUIDE, sender, datagram -> true);
        assertThat(rig.names())
            .as("step " + step)
            .isEqualTo(places.keySet().stream().map(one -> one + "v" + versions[one]).toList());
        assertThat(rig.isComplete()).isTrue();
      }
    }
  }

  private Map<Path, String> files() throws IOException {
    Map<Path, String> digests = new HashMap<>();
    try (Stream<Path> all = Files.list(rig.storeFolder)) {
      for (Path file : all.filter(one -> one.toString().matches(".*\\.db(-wal)?")).toList()) {
        digests.put(file, EsgBytes.md5(Files.readAllBytes(file)));
      }
    }
    assertThat(digests).isNotEmpty();
    return digests;
  }
}
