package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.Compression;
import org.airguide.base.text.FormEncoding;
import org.airguide.fixtures.MockNameServer;
import org.airguide.fixtures.MockServer;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.headend.source.SeededGuide;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A guide whose entry point is a URL. */
class InteractiveGuideTest {
  private static final Duration LONG_ENOUGH = Duration.ofMinutes(70);

  @TempDir Path folder;
  private OmaRig rig;

  @BeforeEach
  void prepare() {
    rig = new OmaRig(folder).online();
    rig.settings.put("origin", OmaRig.ORIGIN);
  }

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }

  private void follow(String url) throws IOException {
    rig.settings.put("entryPoints", url);
    rig.start();
  }

  /** A published server with one service, written from OMA SG 5.4.3.1. */
  private static MockServer.Script serving(int version) {
    return call ->
        call.reply(
            200,
            call.body.startsWith("type=sgdd")
                ? OmaBytes.bytes(
                    "<SGResponse status='0'>"
                        + OmaBytes.sgdd("d", version, OmaBytes.entry("", "", "s:" + version))
                        + "</SGResponse>")
                : OmaBytes.join(
                    OmaBytes.bytes("<SGResponse status='0'></SGResponse>"),
                    OmaBytes.published(OmaBytes.service("s", version, "", "Version " + version))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"oma", "oma-draft", "oma-draft-updates", "oma-draft-3gpp"})
  void aWholeGuideComesFromAUrlWithEachFragmentAskedForOnce(String dialect) throws IOException {
    try (LoopbackHeadEnd headEnd =
        new LoopbackHeadEnd(rig, dialect).publish(new SeededGuide(20, 1, OmaRig.NOON, 1))) {
      follow(headEnd.url);
      assertThat(rig.completeness().isComplete()).isTrue();
      assertThat(rig.services()).hasSize(20);
      assertThat(Set.copyOf(headEnd.askedIds()))
          .hasSize((int) rig.completeness().declared())
          .hasSizeGreaterThan(700);
      assertThat(rig.findings.all()).isEmpty();
      assertThat(rig.openFlows()).isEmpty();
    }
  }

  @Test
  void aRealBroadcastersDescriptorAndUnitsGiveItsProgrammesOverHttp() throws IOException {
    Path set = TestEnvironment.shared("data/oma/sets/digicap-2020-11-17");
    List<String> objects = new ArrayList<>();
    try (Stream<Path> files = Files.list(set)) {
      for (Path file :
          files.filter(one -> one.getFileName().toString().startsWith("sgd")).sorted().toList()) {
        try (InputStream in = Compression.gunzipIfNeeded(Files.newInputStream(file))) {
          objects.add(new String(in.readAllBytes(), ISO_8859_1));
        }
      }
    }
    String descriptor = objects.remove(0).replaceFirst("^<\\?xml.*?>", "");
    MockServer.Script script =
        call -> {
          List<String> ids = FormEncoding.parse(call.body).byKey().get("fragmentID");
          String answer =
              ids == null
                  ? "<SGResponse status='0'>" + descriptor + "</SGResponse>"
                  : "<SGResponse status='0'/>"
                      + objects.stream()
                          .filter(unit -> unit.contains(" id=\"" + ids.get(0) + "\""))
                          .findFirst()
                          .orElseThrow();
          call.reply(200, answer.getBytes(ISO_8859_1));
        };
    try (MockServer server = new MockServer(script)) {
      rig.now = Instant.parse("2020-11-17T05:00:00Z");
      follow(server.url("/"));
      assertThat(rig.completeness().isComplete()).isTrue();
      assertThat(
              rig.serviceIds().stream()
                  .flatMap(id -> rig.programmes(id).stream())
                  .map(one -> one.start() + " " + one.title(List.of())))
          .containsExactlyInAnyOrderElementsOf(
              Files.readAllLines(set.resolve("programmes.tsv")).stream()
                  .skip(1)
                  .map(line -> line.split("\t", -1))
                  .map(row -> row[3] + " " + row[6])
                  .toList());
    }
  }

  @Test
  void aRefreshComesWhenTheAnswerExpiresAndFetchesOnlyWhatChanged() throws IOException {
    try (LoopbackHeadEnd headEnd =
        new LoopbackHeadEnd(rig, "oma")
            .publish(
                LoopbackHeadEnd.guide(
                    OmaBytes.service("a", ""),
                    OmaBytes.service("b", ""),
                    OmaBytes.service("c", "")))) {
      follow(headEnd.url);
      headEnd.queries.clear();
      headEnd.answeredBytes.set(0);
      rig.pass(Duration.ofSeconds(899));
      assertThat(headEnd.queries).isEmpty();
      rig.pass(Duration.ofSeconds(301));
      assertThat(headEnd.queries)
          .singleElement()
          .asString()
          .matches("type=sgdd&lastResponseVersion=\\d+");
      assertThat(headEnd.answeredBytes.get()).isLessThan(300);

      headEnd.publish(
          LoopbackHeadEnd.guide(
              OmaBytes.service("a", ""),
              OmaBytes.service("b", 0, "", "New"),
              OmaBytes.service("d", "")));
      rig.pass(Duration.ofMinutes(20));
      assertThat(headEnd.askedIds()).containsExactly("b", "d");
      assertThat(rig.serviceIds()).containsExactlyInAnyOrder("a", "b", "d");
      assertThat(rig.nameOf("b")).isEqualTo("New");

      headEnd.queries.clear();
      rig.restart();
      assertThat(headEnd.queries).containsExactly("type=sgdd");
      assertThat(rig.completeness().isComplete()).isTrue();
    }
  }

  @Test
  void aDescriptorThatTheServerNoLongerGivesIsWithdrawn() throws IOException {
    FragmentGroup today =
        LoopbackHeadEnd.group(
            new Span(OmaBytes.at(0), OmaBytes.at(60)), null, OmaBytes.content("today", ""));
    FragmentGroup tomorrow =
        LoopbackHeadEnd.group(
            new Span(OmaBytes.at(1440), OmaBytes.at(1500)), null, OmaBytes.content("tomorrow", ""));
    try (LoopbackHeadEnd headEnd =
        new LoopbackHeadEnd(rig, "oma").publish(List.of(today, tomorrow))) {
      follow(headEnd.url);
      assertThat(rig.find("today")).isPresent();
      headEnd.publish(List.of(tomorrow));
      rig.pass(LONG_ENOUGH);
      assertThat(rig.find("today")).isEmpty();
      assertThat(rig.find("tomorrow")).isPresent();
    }
  }

  @Test
  void onlyTheHoursOfInterestAreFetchedAndTheyMoveOn() throws IOException {
    rig.settings.put("hoursAhead", 6);
    try (LoopbackHeadEnd headEnd = new LoopbackHeadEnd(rig, "oma")) {
      headEnd.publish(
          List.of(
              LoopbackHeadEnd.group(
                  new Span(OmaBytes.at(0), OmaBytes.at(60)), null, OmaBytes.content("soon", "")),
              LoopbackHeadEnd.group(
                  new Span(OmaBytes.at(600), OmaBytes.at(660)),
                  null,
                  OmaBytes.content("late", ""))));
      follow(headEnd.url);
      assertThat(headEnd.askedIds()).containsExactly("soon");
      rig.pass(Duration.ofHours(5));
      assertThat(headEnd.askedIds()).containsExactly("soon", "late");
    }
  }

  @Test
  void aSessionDescriptionLeadsToTheBroadcast() throws IOException {
    try (LoopbackHeadEnd headEnd =
        new LoopbackHeadEnd(rig, "oma").publish(LoopbackHeadEnd.guide(OmaBytes.service("s", "")))) {
      follow(headEnd.url + "/session.sdp");
      assertThat(rig.openFlows()).containsExactly(OmaRig.ENTRY);
      assertThat(rig.completeness().awaitedDescriptors()).isPositive();
      headEnd.round();
      headEnd.round();
      assertThat(rig.serviceIds()).containsExactly("s");
      assertThat(rig.completeness().isComplete()).isTrue();
      assertThat(headEnd.askedIds()).isEmpty();
    }
  }

  @Test
  void aPlainFileIsGotAndThenOnlyIfItHasChanged() throws IOException {
    try (MockServer server =
        new MockServer(
            call -> {
              if (call.target().equals("/draft")) {
                call.reply(
                    200,
                    OmaBytes.draft(OmaBytes.service("s", "")),
                    "Content-Type: application/bcast-sgdu");
              } else if (call.line.startsWith("POST")) {
                call.reply(405, "");
              } else if (call.headers.containsKey("If-None-Match")) {
                call.reply(304, "");
              } else {
                call.reply(
                    200,
                    "<ServiceGuideDeliveryDescriptor SGDDid='d' SGDDVersion='1'><DescriptorEntry><AlternativeAccessURL>draft</AlternativeAccessURL><ServiceGuideDeliveryUnit><Fragment id='s' version='0'/></ServiceGuideDeliveryUnit></DescriptorEntry></ServiceGuideDeliveryDescriptor>",
                    "ETag: \"1\"");
              }
            })) {
      follow(server.url("/guide.xml"));
      rig.pass(LONG_ENOUGH);
      assertThat(rig.serviceIds()).containsExactly("s");
      assertThat(server.calls())
          .extracting(
              call ->
                  call.line.substring(0, 4)
                      + call.body
                      + call.headers.getOrDefault("If-None-Match", ""))
          .containsExactly("POSTtype=sgdd", "GET ", "POSTfragmentID=s", "GET \"1\"");
      assertThat(rig.findings.all()).isEmpty();
    }
  }

  @Test
  void dnsNamesTheServersInTheirOrder() throws IOException {
    try (MockServer down = new MockServer(call -> call.reply(500, ""));
        MockServer up = new MockServer(serving(1));
        MockNameServer names =
            new MockNameServer(
                "2 0 " + up.port() + " localhost", "1 0 " + down.port() + " localhost")) {
      rig.settings.putAll(
          Map.of(
              "dnsDomain",
              "operator.example",
              "nameServers",
              names.address(),
              "allow",
              "localhost"));
      follow("");
      assertThat(names.asked()).containsExactly("_oma-bcast-sg._tcp.operator.example.");
      assertThat(down.calls()).isNotEmpty();
      assertThat(up.calls())
          .extracting(MockServer.Call::target)
          .containsOnly("/bcast-service-guide");
      assertThat(rig.nameOf("s")).isEqualTo("Version 1");
    }
  }

  @Test
  void aBootstrapUrlLeadsToItsUnicastServer() throws IOException {
    try (MockServer up = new MockServer(serving(1));
        MockServer first =
            new MockServer(
                call ->
                    call.reply(
                        200,
                        "<SGResponse status='0'>"
                            + OmaBytes.sgdd(
                                "e",
                                1,
                                "<SGEntryPoints><SGEntryPoint><UnicastServerURL relationOfICWithBC='0' url='"
                                    + up.url("/sg")
                                    + "'/></SGEntryPoint></SGEntryPoints>")
                            + "</SGResponse>"))) {
      follow(first.url("/"));
      assertThat(rig.nameOf("s")).isEqualTo("Version 1");
      assertThat(first.calls()).hasSize(1);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<SGResponse status='000'/>",
        "<?xml version='1.0'?>\n<!-- </SGResponse> --><o:SGResponse xmlns:o='urn:x' status='0' a='/>'><o:PrivateExt><![CDATA[</o:SGResponse>]]><?p > ?><b c=\"'>\"/></o:PrivateExt></o:SGResponse >",
        "<SGResponse status='0'>é</SGResponse>\r\n"
      })
  void theUnitStartsWhereTheRootElementEnds(String response) throws IOException {
    try (MockServer server =
        new MockServer(
            call ->
                call.reply(
                    200,
                    OmaBytes.join(
                        OmaBytes.bytes(response),
                        OmaBytes.published(OmaBytes.service("s", "")))))) {
      follow(server.url("/"));
      assertThat(rig.serviceIds()).containsExactly("s");
      assertThat(rig.findings.all()).isEmpty();
    }
  }

  @Test
  void aServerOfSomethingElseIsANoteAndLeavesNothingAwaited() throws IOException {
    try (MockServer server =
        new MockServer(call -> call.reply(200, "<!DOCTYPE html><html><p>Hello"))) {
      follow(server.url("/"));
      assertThat(rig.findings.codes()).containsExactly("oma.no-guide-there");
      assertThat(rig.completeness().awaitedDescriptors()).isZero();
    }
  }

  static Stream<Arguments> faults() {
    byte[] unit =
        OmaBytes.published(OmaBytes.service("s", 2, "", "Cut"), OmaBytes.service("t", ""));
    Map<String, MockServer.Script> faults = new LinkedHashMap<>();
    faults.put("stalls", call -> {});
    faults.put(
        "stalls in the body",
        call -> call.write("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n<SGR"));
    faults.put(
        "promises more",
        call -> {
          call.write("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\n<SGResponse status='0'/>");
          call.socket.close();
        });
    faults.put(
        "promises less",
        call -> call.write("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n<SGResponse status='0'/>"));
    faults.put("loops", call -> call.reply(307, "", "Location: /again"));
    faults.put("fails", call -> call.reply(500, "oops"));
    faults.put("forbids", call -> call.reply(403, "no"));
    faults.put("hangs up", call -> call.socket.close());
    faults.put("is a portal", call -> call.reply(200, "<html>Sign in</html>"));
    faults.put("is empty", call -> call.reply(200, ""));
    faults.put("refuses", call -> call.reply(200, "<SGResponse status='7'/>"));
    faults.put(
        "breaks its XML",
        call ->
            call.reply(
                200, "<SGResponse status='0'><ServiceGuideDeliveryDescriptor id='d' version='2'>"));
    faults.put(
        "cuts its unit",
        call ->
            call.reply(
                200,
                OmaBytes.join(
                    OmaBytes.bytes("<SGResponse status='0'/>"), Arrays.copyOf(unit, 60))));
    return faults.entrySet().stream()
        .flatMap(
            fault ->
                Stream.of("type=sgdd", "type=sgdu")
                    .map(query -> Arguments.of(fault.getKey(), query, fault.getValue())));
  }

  @ParameterizedTest(name = "{0} on {1}")
  @MethodSource("faults")
  void theGuideIsKeptThroughAFaultyServerAndCatchesUpAfterIt(
      String name, String query, MockServer.Script fault) throws IOException {
    rig.settings.put("timeoutMillis", name.startsWith("stalls") ? 250 : 30_000);
    try (MockServer server = new MockServer(serving(1))) {
      follow(server.url("/"));
      server.play(call -> (call.body.startsWith(query) ? fault : serving(2)).answer(call));
      rig.pass(LONG_ENOUGH);
      assertThat(rig.nameOf("s")).isEqualTo("Version 1");
      assertThat(rig.findings.codes()).isNotEmpty().isSubsetOf("oma.unreachable", "oma.bad-answer");
      int calls = server.calls().size();
      rig.pass(Duration.ofSeconds(29));
      assertThat(server.calls()).hasSize(calls);

      server.play(serving(2));
      rig.pass(LONG_ENOUGH);
      assertThat(rig.nameOf("s")).isEqualTo("Version 2");
      assertThat(rig.completeness().isComplete()).isTrue();
    }
  }
}
