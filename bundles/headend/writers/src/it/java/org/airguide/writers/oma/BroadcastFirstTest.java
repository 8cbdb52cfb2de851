package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Span;
import org.airguide.fixtures.MockServer;
import org.airguide.headend.CarouselBroadcast;
import org.airguide.headend.SendOptions;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a receiver that hears a carousel fetches, and when. */
class BroadcastFirstTest {
  private static final Duration PATIENCE = Duration.ofSeconds(120);

  @TempDir Path folder;
  private OmaRig rig;

  @BeforeEach
  void prepare() {
    rig = new OmaRig(folder).online();
    rig.settings.put("repairAfterSeconds", 86_400);
  }

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }

  /** Ten groups, six hours apart, of the contents c0a and c0b to c9a and c9b. */
  private static List<FragmentGroup> tenUnits() {
    return IntStream.range(0, 10)
        .<FragmentGroup>mapToObj(
            i ->
                LoopbackHeadEnd.group(
                    new Span(OmaBytes.at(360 * i), OmaBytes.at(360 * i + 360)),
                    null,
                    OmaBytes.content("c" + i + "a", ""),
                    OmaBytes.content("c" + i + "b", "")))
        .toList();
  }

  private List<String> absent() {
    return IntStream.range(0, 20)
        .mapToObj(i -> "c" + i / 2 + "ab".charAt(i % 2))
        .filter(id -> rig.find(id).isEmpty())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"oma", "oma-draft", "oma-draft-updates", "oma-draft-3gpp"})
  void withAFifthOfTheUnitsOffTheAirOnlyThoseAreFetched(String dialect) throws IOException {
    try (LoopbackHeadEnd headEnd =
            new LoopbackHeadEnd(rig, new SendOptions(dialect, OmaRig.ENTRY).offAir(20))
                .publish(tenUnits());
        OmaRig offline = new OmaRig(folder.resolve("offline")).start()) {
      offline.round(new CarouselBroadcast(headEnd.publisher, OmaRig.NOON), datagram -> true);
      List<String> notOnAir =
          IntStream.range(0, 20)
              .mapToObj(i -> "c" + i / 2 + "ab".charAt(i % 2))
              .filter(id -> offline.find(id).isEmpty())
              .toList();
      assertThat(notOnAir).hasSize(4);

      rig.start();
      headEnd.round();
      rig.pass(Duration.ofSeconds(1));
      assertThat(rig.completeness().isComplete()).isTrue();
      rig.pass(Duration.ofHours(1));
      assertThat(headEnd.askedIds()).containsExactlyInAnyOrderElementsOf(notOnAir);
      assertThat(headEnd.queries)
          .hasSize(2)
          .allMatch(
              query ->
                  query.startsWith(
                      dialect.equals("oma") ? "type=sgdu&fragmentID=" : "fragmentID="));
      assertThat(rig.findings.all()).isEmpty();
    }
  }

  @Test
  void whatTheCarouselMayStillBringIsWaitedForAndEachArrivalRenewsTheWait() throws IOException {
    try (LoopbackHeadEnd headEnd = new LoopbackHeadEnd(rig, "oma").publish(tenUnits())) {
      rig.start();
      headEnd.round(datagram -> LoopbackHeadEnd.tsiOf(datagram) == 1);
      rig.pass(PATIENCE.minusSeconds(1));
      headEnd.round(datagram -> LoopbackHeadEnd.tsiOf(datagram) % 2 == 0);
      List<String> lost = absent();
      rig.pass(PATIENCE.minusSeconds(1));
      assertThat(headEnd.queries).isEmpty();

      rig.pass(Duration.ofSeconds(1));
      assertThat(headEnd.askedIds()).hasSize(10).containsExactlyInAnyOrderElementsOf(lost);
      assertThat(rig.completeness().isComplete()).isTrue();
    }
  }

  @Test
  void aWholeCarouselCostsNoRequestEvenWithAnEntryPointOnTheWeb() throws IOException {
    try (LoopbackHeadEnd headEnd = new LoopbackHeadEnd(rig, "oma").publish(tenUnits())) {
      rig.settings.putAll(
          Map.of("entryPoints", List.of(headEnd.url, OmaRig.ORIGIN), "origin", OmaRig.ORIGIN));
      rig.start();
      headEnd.round();
      rig.pass(Duration.ofHours(2));
      assertThat(rig.completeness().isComplete()).isTrue();
      assertThat(headEnd.queries).isEmpty();
    }
  }

  /** As ATSC's service list publishes one, beside the session. */
  @Test
  void aDiscoveredUrlServesADescriptorThatNamesNoServer() throws IOException {
    try (MockServer server =
        new MockServer(call -> call.reply(200, OmaBytes.published(OmaBytes.service("b", ""))))) {
      Discovery discovery =
          (receiver, found) ->
              found.entryPoint(
                  EntryPoint.onWeb(OmaRig.ORIGIN, WebAddress.fromAir(server.url("/")), ""));
      rig.start().offer(Discovery.class, discovery);
      rig.settle();
      rig.descriptor(OmaBytes.sgdd("d", 1, OmaBytes.entry("", "", "a:0", "b:0")));
      rig.give(OmaBytes.service("a", ""));
      rig.pass(PATIENCE.minusSeconds(1));
      assertThat(server.calls()).isEmpty();
      rig.pass(Duration.ofSeconds(1));
      assertThat(server.calls())
          .extracting(call -> call.body)
          .containsExactly("type=sgdu&fragmentID=b");
      assertThat(rig.completeness().isComplete()).isTrue();
    }
  }

  @Test
  void aStaleFragmentThatNoDescriptorDeclaresIsFetchedFromTheEntryPoint() throws IOException {
    byte[] whole = OmaBytes.draft(OmaBytes.service("s", 3, "", "Whole"));
    try (MockServer server =
        new MockServer(
            call ->
                call.reply(
                    200,
                    call.body.equals("fragmentID=s")
                        ? whole
                        : OmaBytes.bytes("<SGResponse status='0'/>")))) {
      rig.settings.putAll(
          Map.of("entryPoints", List.of(server.url("/"), OmaRig.ORIGIN), "origin", OmaRig.ORIGIN));
      rig.start()
          .unit(OmaBytes.draft(new OmaBytes.Entry(1, 1, 5, OmaBytes.service("s", 1, "", "Old"))));
      rig.unit(OmaBytes.draft(new OmaBytes.Entry(1, 3, 3, OmaBytes.service("s", 3, "", "Part"))));
      rig.pass(Duration.ofSeconds(1));
      assertThat(rig.completeness().stale()).hasSize(1);
      rig.pass(PATIENCE);
      assertThat(rig.nameOf("s")).isEqualTo("Whole");
      assertThat(rig.completeness().stale()).isEmpty();
    }
  }

  @Test
  void aSilentAirGivesWayToItsOriginsServer() throws IOException {
    try (LoopbackHeadEnd headEnd = new LoopbackHeadEnd(rig, "oma").publish(tenUnits())) {
      rig.settings.putAll(
          Map.of("entryPoints", List.of(headEnd.url, OmaRig.ORIGIN), "origin", OmaRig.ORIGIN));
      rig.start().pass(PATIENCE.minusSeconds(1));
      assertThat(headEnd.queries).isEmpty();
      rig.pass(Duration.ofSeconds(1));
      assertThat(absent()).isEmpty();
    }
  }

  @Test
  void aFragmentThatAMissedPartialUpdateLeftStaleIsFetchedWhole() throws IOException {
    String description = "<Description>" + "long ".repeat(50) + "</Description>";
    Function<String, List<FragmentGroup>> named =
        name ->
            LoopbackHeadEnd.guide(
                "<Service id='s'><Name>" + name + "</Name>" + description + "</Service>",
                OmaBytes.content("c", ""));
    try (LoopbackHeadEnd headEnd =
        new LoopbackHeadEnd(
            rig, new SendOptions("oma-draft-updates", OmaRig.ENTRY).partialUpdates())) {
      rig.start();
      headEnd.publish(named.apply("First")).round();
      headEnd.publish(named.apply("Second")).round();
      assertThat(rig.nameOf("s")).isEqualTo("Second");
      headEnd.publish(named.apply("Missed")).publish(named.apply("Fourth")).round();
      assertThat(rig.completeness().stale()).containsExactly(OmaRig.key("s"));

      rig.pass(PATIENCE);
      assertThat(rig.nameOf("s")).isEqualTo("Fourth");
      assertThat(rig.completeness().isComplete()).isTrue();
      assertThat(headEnd.askedIds()).containsExactly("s");
    }
  }

  @Test
  void aVersionThatIsNotYetValidIsAskedForAsSuch() throws IOException {
    try (LoopbackHeadEnd headEnd =
        new LoopbackHeadEnd(rig, new SendOptions("oma", OmaRig.ENTRY).offAir(100))) {
      rig.start();
      headEnd
          .publish(
              LoopbackHeadEnd.guide(
                  OmaBytes.service("now", ""),
                  OmaBytes.service("later", 1, "validFrom='@+60'", "Later")))
          .round();
      rig.pass(Duration.ofSeconds(1));
      assertThat(rig.completeness().isComplete()).isTrue();
      rig.pass(Duration.ofHours(1));
      assertThat(rig.nameOf("later")).isEqualTo("Later");
    }
  }

  @Test
  void fetchingStopsAtTheBudgetAndGoesOnTheNextDay() throws IOException {
    rig.settings.put("budgetBytes", 6000);
    try (LoopbackHeadEnd headEnd =
        new LoopbackHeadEnd(rig, new SendOptions("oma", OmaRig.ENTRY).offAir(100))
            .publish(tenUnits())) {
      rig.start();
      headEnd.round();
      rig.pass(Duration.ofHours(1));
      assertThat(absent()).hasSizeBetween(2, 18);
      assertThat(rig.findings.all().toString()).contains("data budget of 6000 bytes");
      rig.pass(Duration.ofHours(24));
      assertThat(absent()).isEmpty();
    }
  }

  @Test
  void aUrlFromTheAirDoesNotReachLoopbackUnlessThatIsAllowed() throws IOException {
    rig.settings.remove("allow");
    try (LoopbackHeadEnd headEnd =
        new LoopbackHeadEnd(rig, new SendOptions("oma", OmaRig.ENTRY).offAir(20))
            .publish(tenUnits())) {
      rig.start();
      headEnd.round();
      rig.pass(PATIENCE);
      assertThat(headEnd.queries).isEmpty();
      assertThat(rig.findings.codes()).containsOnly("oma.unreachable");
      assertThat(absent()).hasSize(4);
    }
  }

  @Test
  void withTheChannelSwitchedOffTheBroadcastStillWorksInSilence() throws IOException {
    rig.settings.put("online", false);
    try (LoopbackHeadEnd headEnd =
        new LoopbackHeadEnd(rig, new SendOptions("oma", OmaRig.ENTRY).offAir(20))
            .publish(tenUnits())) {
      rig.start();
      headEnd.round();
      rig.pass(PATIENCE);
      assertThat(absent()).hasSize(4);
      assertThat(headEnd.queries).isEmpty();
      assertThat(rig.findings.all()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void savedObjectsLeadToARequestOnlyIfThatIsAskedFor(boolean follows) throws IOException {
    rig.settings.putAll(
        Map.of("followRecordings", follows, "entryPoints", "", "origin", OmaRig.ORIGIN));
    try (MockServer server =
        new MockServer(call -> call.reply(200, OmaBytes.published(OmaBytes.service("b", ""))))) {
      Path saved = Files.createDirectories(folder.resolve("saved"));
      Files.write(
          saved.resolve("1-sgdd"),
          OmaBytes.bytes(
              OmaBytes.sgdd(
                  "d",
                  1,
                  OmaBytes.entry(
                      "<AlternativeAccessURL>" + server.url("/") + "</AlternativeAccessURL>",
                      "",
                      "a:0",
                      "b:0"))));
      Files.write(saved.resolve("2-sgdu"), OmaBytes.published(OmaBytes.service("a", "")));
      rig.start().receiver.replay(saved);
      rig.pass(Duration.ofHours(1));
      assertThat(server.calls())
          .extracting(call -> call.body)
          .isEqualTo(follows ? List.of("type=sgdu&fragmentID=b") : List.of());
      assertThat(rig.serviceIds()).isEqualTo(follows ? List.of("a", "b") : List.of("a"));
    }
  }

  @Test
  void aFailingServerGivesWayToTheNextAndAUnicastServerOutranksBoth() throws IOException {
    try (MockServer server =
        new MockServer(
            call ->
                call.reply(
                    call.target().equals("/down") ? 503 : 200,
                    OmaBytes.published(OmaBytes.service(call.body.replaceFirst(".*=", ""), ""))))) {
      String urls =
          "<AlternativeAccessURL>%s</AlternativeAccessURL><AlternativeAccessURL>%s</AlternativeAccessURL>"
              .formatted(server.url("/down"), server.url("/up"));
      rig.start()
          .descriptor(
              OmaBytes.sgdd(
                  "d", 1, OmaBytes.entry(urls, "", "a:0"), OmaBytes.entry(urls, "", "c:0")));
      rig.pass(Duration.ofSeconds(1));
      assertThat(rig.serviceIds()).containsExactly("a", "c");

      rig.descriptor(
          OmaBytes.sgdd(
              "d",
              2,
              OmaBytes.entry(urls, "", "b:0"),
              "<SGEntryPoints><SGEntryPoint><UnicastServerURL relationOfICWithBC='2' url='"
                  + server.url("/unicast")
                  + "'/></SGEntryPoint></SGEntryPoints>"));
      rig.pass(Duration.ofSeconds(1));
      assertThat(rig.serviceIds()).containsExactly("b");
      assertThat(server.calls())
          .extracting(MockServer.Call::target)
          .containsExactly("/down", "/down", "/down", "/down", "/up", "/up", "/unicast");
    }
  }

  @Test
  void whatAServerDoesNotHaveIsAskedForAFewTimesOnly() throws IOException {
    try (MockServer server = new MockServer(call -> call.reply(200, "<SGResponse status='0'/>"))) {
      rig.start()
          .descriptor(
              OmaBytes.sgdd(
                  "d",
                  1,
                  OmaBytes.entry(
                      "<AlternativeAccessURL>" + server.url("/") + "</AlternativeAccessURL>",
                      "",
                      "a:0")));
      IntStream.range(0, 24).forEach(hour -> rig.pass(Duration.ofHours(1)));
      assertThat(rig.findings.codes()).containsOnly("oma.not-served").hasSize(5);
      assertThat(server.calls()).hasSize(10);
    }
  }

  @Test
  void picturesAreFetchedOnceUnlessBroadcastAndNamesakesStayApart() throws IOException {
    try (MockServer server =
        new MockServer(
            call ->
                call.reply(
                    200, call.target().equals("/page") ? "<html/>" : "GIF89a" + call.target()))) {
      List<String> paths = List.of("/one/logo.gif", "/two/logo.gif", "/object-7", "/page");
      rig.start()
          .give(
              paths.stream()
                  .map(
                      path ->
                          "<PreviewData id='%s' version='0'><Picture><PictureURI>%s</PictureURI></Picture></PreviewData>"
                              .formatted(path, server.url(path)))
                  .toArray(String[]::new));
      rig.pass(PATIENCE.minusSeconds(1));
      rig.send(OmaRig.ENTRY, 2, 7, "image/gif", OmaBytes.bytes("GIF89a on air"));
      assertThat(server.calls()).isEmpty();
      rig.pass(PATIENCE);
      assertThat(
              paths.stream()
                  .map(
                      path ->
                          rig.ask(view -> view.picture(OmaRig.ORIGIN, server.url(path)))
                              .map(bytes -> new String(bytes, UTF_8))
                              .orElse("-")))
          .containsExactly("GIF89a/one/logo.gif", "GIF89a/two/logo.gif", "GIF89a on air", "-");

      rig.restart();
      rig.give(OmaBytes.service("s", ""));
      rig.pass(PATIENCE);
      assertThat(server.calls())
          .extracting(MockServer.Call::target)
          .containsExactlyInAnyOrder("/one/logo.gif", "/two/logo.gif", "/page", "/page");
    }
  }
}
