package org.airguide.oma;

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
import org.airguide.api.headend.Group;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Span;
import org.airguide.fixtures.MockServer;
import org.airguide.headend.Broadcast;
import org.airguide.headend.Choices;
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
  private Rig rig;

  @BeforeEach
  void prepare() {
    rig = new Rig(folder).online();
    rig.settings.put("repairAfterSeconds", 86_400);
  }

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }

  /** Ten groups, six hours apart, of the contents c0a and c0b to c9a and c9b. */
  private static List<Group> tenUnits() {
    return IntStream.range(0, 10)
        .<Group>mapToObj(
            i ->
                Studio.group(
                    new Span(Air.at(360 * i), Air.at(360 * i + 360)),
                    null,
                    Air.content("c" + i + "a", ""),
                    Air.content("c" + i + "b", "")))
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
    try (Studio studio =
            new Studio(rig, new Choices(dialect, Rig.ENTRY).offAir(20)).publish(tenUnits());
        Rig offline = new Rig(folder.resolve("offline")).start()) {
      offline.round(new Broadcast(studio.station, Rig.NOON), datagram -> true);
      List<String> notOnAir =
          IntStream.range(0, 20)
              .mapToObj(i -> "c" + i / 2 + "ab".charAt(i % 2))
              .filter(id -> offline.find(id).isEmpty())
              .toList();
      assertThat(notOnAir).hasSize(4);

      rig.start();
      studio.round();
      rig.pass(Duration.ofSeconds(1));
      assertThat(rig.completeness().isComplete()).isTrue();
      rig.pass(Duration.ofHours(1));
      assertThat(studio.askedIds()).containsExactlyInAnyOrderElementsOf(notOnAir);
      assertThat(studio.queries)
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
    try (Studio studio = new Studio(rig, "oma").publish(tenUnits())) {
      rig.start();
      studio.round(datagram -> Studio.tsiOf(datagram) == 1);
      rig.pass(PATIENCE.minusSeconds(1));
      studio.round(datagram -> Studio.tsiOf(datagram) % 2 == 0);
      List<String> lost = absent();
      rig.pass(PATIENCE.minusSeconds(1));
      assertThat(studio.queries).isEmpty();

      rig.pass(Duration.ofSeconds(1));
      assertThat(studio.askedIds()).hasSize(10).containsExactlyInAnyOrderElementsOf(lost);
      assertThat(rig.completeness().isComplete()).isTrue();
    }
  }

  @Test
  void aWholeCarouselCostsNoRequestEvenWithAnEntryPointOnTheWeb() throws IOException {
    try (Studio studio = new Studio(rig, "oma").publish(tenUnits())) {
      rig.settings.putAll(
          Map.of("entryPoints", List.of(studio.url, Rig.ORIGIN), "origin", Rig.ORIGIN));
      rig.start();
      studio.round();
      rig.pass(Duration.ofHours(2));
      assertThat(rig.completeness().isComplete()).isTrue();
      assertThat(studio.queries).isEmpty();
    }
  }

  /** As ATSC's service list publishes one, beside the session. */
  @Test
  void aDiscoveredUrlServesADescriptorThatNamesNoServer() throws IOException {
    try (MockServer server =
        new MockServer(call -> call.reply(200, Air.published(Air.service("b", ""))))) {
      Discovery discovery =
          (receiver, found) ->
              found.entryPoint(
                  EntryPoint.onWeb(Rig.ORIGIN, WebAddress.fromAir(server.url("/")), ""));
      rig.start().keeper.add(discovery);
      rig.settle();
      rig.descriptor(Air.sgdd("d", 1, Air.entry("", "", "a:0", "b:0")));
      rig.give(Air.service("a", ""));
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
    byte[] whole = Air.draft(Air.service("s", 3, "", "Whole"));
    try (MockServer server =
        new MockServer(
            call ->
                call.reply(
                    200,
                    call.body.equals("fragmentID=s")
                        ? whole
                        : Air.bytes("<SGResponse status='0'/>")))) {
      rig.settings.putAll(
          Map.of("entryPoints", List.of(server.url("/"), Rig.ORIGIN), "origin", Rig.ORIGIN));
      rig.start().unit(Air.draft(new Air.Entry(1, 1, 5, Air.service("s", 1, "", "Old"))));
      rig.unit(Air.draft(new Air.Entry(1, 3, 3, Air.service("s", 3, "", "Part"))));
      rig.pass(Duration.ofSeconds(1));
      assertThat(rig.completeness().stale()).hasSize(1);
      rig.pass(PATIENCE);
      assertThat(rig.nameOf("s")).isEqualTo("Whole");
      assertThat(rig.completeness().stale()).isEmpty();
    }
  }

  @Test
  void aSilentAirGivesWayToItsOriginsServer() throws IOException {
    try (Studio studio = new Studio(rig, "oma").publish(tenUnits())) {
      rig.settings.putAll(
          Map.of("entryPoints", List.of(studio.url, Rig.ORIGIN), "origin", Rig.ORIGIN));
      rig.start().pass(PATIENCE.minusSeconds(1));
      assertThat(studio.queries).isEmpty();
      rig.pass(Duration.ofSeconds(1));
      assertThat(absent()).isEmpty();
    }
  }

  @Test
  void aFragmentThatAMissedPartialUpdateLeftStaleIsFetchedWhole() throws IOException {
    String description = "<Description>" + "long ".repeat(50) + "</Description>";
    Function<String, List<Group>> named =
        name ->
            Studio.guide(
                "<Service id='s'><Name>" + name + "</Name>" + description + "</Service>",
                Air.content("c", ""));
    try (Studio studio =
        new Studio(rig, new Choices("oma-draft-updates", Rig.ENTRY).partialUpdates())) {
      rig.start();
      studio.publish(named.apply("First")).round();
      studio.publish(named.apply("Second")).round();
      assertThat(rig.nameOf("s")).isEqualTo("Second");
      studio.publish(named.apply("Missed")).publish(named.apply("Fourth")).round();
      assertThat(rig.completeness().stale()).containsExactly(Rig.key("s"));

      rig.pass(PATIENCE);
      assertThat(rig.nameOf("s")).isEqualTo("Fourth");
      assertThat(rig.completeness().isComplete()).isTrue();
      assertThat(studio.askedIds()).containsExactly("s");
    }
  }

  @Test
  void aVersionThatIsNotYetValidIsAskedForAsSuch() throws IOException {
    try (Studio studio = new Studio(rig, new Choices("oma", Rig.ENTRY).offAir(100))) {
      rig.start();
      studio
          .publish(
              Studio.guide(
                  Air.service("now", ""), Air.service("later", 1, "validFrom='@+60'", "Later")))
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
    try (Studio studio =
        new Studio(rig, new Choices("oma", Rig.ENTRY).offAir(100)).publish(tenUnits())) {
      rig.start();
      studio.round();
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
    try (Studio studio =
        new Studio(rig, new Choices("oma", Rig.ENTRY).offAir(20)).publish(tenUnits())) {
      rig.start();
      studio.round();
      rig.pass(PATIENCE);
      assertThat(studio.queries).isEmpty();
      assertThat(rig.findings.codes()).containsOnly("oma.unreachable");
      assertThat(absent()).hasSize(4);
    }
  }

  @Test
  void withTheChannelSwitchedOffTheBroadcastStillWorksInSilence() throws IOException {
    rig.settings.put("online", false);
    try (Studio studio =
        new Studio(rig, new Choices("oma", Rig.ENTRY).offAir(20)).publish(tenUnits())) {
      rig.start();
      studio.round();
      rig.pass(PATIENCE);
      assertThat(absent()).hasSize(4);
      assertThat(studio.queries).isEmpty();
      assertThat(rig.findings.all()).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void savedObjectsLeadToARequestOnlyIfThatIsAskedFor(boolean follows) throws IOException {
    rig.settings.putAll(
        Map.of("followRecordings", follows, "entryPoints", "", "origin", Rig.ORIGIN));
    try (MockServer server =
        new MockServer(call -> call.reply(200, Air.published(Air.service("b", ""))))) {
      Path saved = Files.createDirectories(folder.resolve("saved"));
      Files.write(
          saved.resolve("1-sgdd"),
          Air.bytes(
              Air.sgdd(
                  "d",
                  1,
                  Air.entry(
                      "<AlternativeAccessURL>" + server.url("/") + "</AlternativeAccessURL>",
                      "",
                      "a:0",
                      "b:0"))));
      Files.write(saved.resolve("2-sgdu"), Air.published(Air.service("a", "")));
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
                    Air.published(Air.service(call.body.replaceFirst(".*=", ""), ""))))) {
      String urls =
          "<AlternativeAccessURL>%s</AlternativeAccessURL><AlternativeAccessURL>%s</AlternativeAccessURL>"
              .formatted(server.url("/down"), server.url("/up"));
      rig.start()
          .descriptor(Air.sgdd("d", 1, Air.entry(urls, "", "a:0"), Air.entry(urls, "", "c:0")));
      rig.pass(Duration.ofSeconds(1));
      assertThat(rig.serviceIds()).containsExactly("a", "c");

      rig.descriptor(
          Air.sgdd(
              "d",
              2,
              Air.entry(urls, "", "b:0"),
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
              Air.sgdd(
                  "d",
                  1,
                  Air.entry(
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
      rig.send(Rig.ENTRY, 2, 7, "image/gif", Air.bytes("GIF89a on air"));
      assertThat(server.calls()).isEmpty();
      rig.pass(PATIENCE);
      assertThat(
              paths.stream()
                  .map(
                      path ->
                          rig.ask(view -> view.picture(Rig.ORIGIN, server.url(path)))
                              .map(bytes -> new String(bytes, UTF_8))
                              .orElse("-")))
          .containsExactly("GIF89a/one/logo.gif", "GIF89a/two/logo.gif", "GIF89a on air", "-");

      rig.restart();
      rig.give(Air.service("s", ""));
      rig.pass(PATIENCE);
      assertThat(server.calls())
          .extracting(MockServer.Call::target)
          .containsExactlyInAnyOrder("/one/logo.gif", "/two/logo.gif", "/page", "/page");
    }
  }
}
