package org.airguide.writers.oma;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.http.WebAddress;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.MockServer;
import org.airguide.headend.SendOptions;
import org.airguide.headend.server.BackEndEndpoint;
import org.airguide.headend.server.ProvisioningClient;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SG-1, SG-2 and SG-4 (the draft's 5.6), with messages written from its tables. */
class BackEndTest {
  private static final String TOKEN = "an-invented-token";
  private static final String ITEM =
      "<PurchaseItem id='item' version='1'><ServiceReference idRef='s'/></PurchaseItem>";
  private static final HttpClient OUTSIDER =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .build();

  @TempDir Path folder;
  private OmaRig rig;
  private LoopbackHeadEnd headEnd;
  private MockServer peer;

  @BeforeEach
  void start() throws IOException {
    rig = new OmaRig(folder).online().start();
    headEnd = open(folder.resolve("state"));
    peer = new MockServer(call -> call.reply(200, ""));
  }

  @AfterEach
  void stop() throws IOException {
    headEnd.close();
    peer.close();
    rig.close();
  }

  private LoopbackHeadEnd open(Path state) throws IOException {
    return new LoopbackHeadEnd(rig, new SendOptions("oma", OmaRig.ENTRY).state(state))
        .publish(LoopbackHeadEnd.guide(OmaBytes.service("s", 1, "", "From the file")));
  }

  private BackEndEndpoint serve(Duration deferAfter) {
    BackEndEndpoint backEnd =
        new BackEndEndpoint(
            headEnd.publisher,
            rig.service(org.airguide.api.http.HttpClient.class),
            deferAfter,
            headEnd.warnings::add);
    headEnd.server.guard("/sg-1", TOKEN, backEnd.contents());
    headEnd.server.guard("/sg-2", TOKEN, backEnd.services());
    return backEnd;
  }

  private ProvisioningClient provision(Duration retry) {
    ProvisioningClient client =
        new ProvisioningClient(
            headEnd.publisher,
            rig.service(org.airguide.api.http.HttpClient.class),
            WebAddress.configured(peer.url("/source")),
            URI.create(headEnd.server.site() + "/sg-4"),
            retry,
            headEnd.warnings::add);
    headEnd.server.guard("/sg-4", TOKEN, client);
    client.start();
    return client;
  }

  /** The status and the body. */
  private String post(String path, String token, String body)
      throws IOException, InterruptedException {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(headEnd.server.site() + path))
            .header("Authorization", "Bearer " + token)
            .POST(HttpRequest.BodyPublishers.ofString(body))
            .build();
    HttpResponse<String> response = OUTSIDER.send(request, HttpResponse.BodyHandlers.ofString());
    return response.statusCode() + " " + response.body();
  }

  private static String services(String fragments) {
    return "<SGASReq SGASId='7'><SGData>" + fragments + "</SGData></SGASReq>";
  }

  private static String idOf(MockServer.Call request) {
    return request.body.replaceFirst("(?s).*ProvReqId=\"(\\d+).*", "$1");
  }

  private static String purchases(String id, int response, String fragments) {
    return "<ProvRes><ProvReqId Response='%d'>%s<SGData>%s</SGData></ProvReqId></ProvRes>"
        .formatted(response, id, fragments);
  }

  private void awaitItem() throws Exception {
    Await.until(
        "the item is on air",
        () -> {
          headEnd.round();
          return rig.find("item").isPresent();
        });
  }

  @Test
  void aServiceMessageIsOnDiskWhenItIsAcknowledgedAndOnAirInTheNextRound() throws Exception {
    try (BackEndEndpoint backEnd = serve(Duration.ofMinutes(1))) {
      headEnd.round();
      assertThat(
              post(
                  "/sg-2",
                  TOKEN,
                  services(OmaBytes.service("s", 1, "", "Renamed") + OmaBytes.service("t", ""))))
          .startsWith("200 ")
          .contains("<SGASRes><SGASId Response=\"0\">7</SGASId></SGASRes>");
      // A copy of the folder is what a power cut at this instant would leave.
      Path copy = Files.createDirectories(folder.resolve("copy"));
      for (String name : List.of("inbox", "oma.logbook")) {
        Files.copy(folder.resolve("state").resolve(name), copy.resolve(name));
      }
      headEnd.round();
      assertThat(rig.nameOf("s") + " " + rig.nameOf("t")).isEqualTo("Renamed t");

      try (LoopbackHeadEnd restarted = open(copy)) {
        byte[] answer =
            restarted
                .publisher
                .answer(new HttpQuery("GET", "?fragmentType=1", Map.of(), new byte[0], rig.now))
                .body();
        assertThat(new String(answer, UTF_8)).contains("version=\"2\"", "Renamed", "id=\"t\"");
      }
    }
  }

  @Test
  void aContentMessageIsAnsweredAtOnce() throws Exception {
    try (BackEndEndpoint backEnd = serve(Duration.ofMinutes(1))) {
      assertThat(
              post(
                  "/sg-1",
                  TOKEN,
                  "<SGCCSReq SGCCSId='9' CCAddress='"
                      + peer.url("/cc")
                      + "'><SGData namespace='urn:oma:xml:bcast:sg:fragments:1.0'>"
                      + OmaBytes.content("c", "")
                      + "</SGData></SGCCSReq>"))
          .startsWith("200 ")
          .contains("<SGCCSId Response=\"0\">9</SGCCSId>");
      headEnd.round();
      assertThat(rig.nameOf("c")).isEqualTo("c");
      assertThat(peer.calls()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"<Content id='c'/>, 0", "<Schedule id='h'/>, 1"})
  void aDeferredResponseIsPostedToTheSender(String fragment, int response) throws Exception {
    try (BackEndEndpoint backEnd = serve(Duration.ZERO)) {
      assertThat(
              post(
                  "/sg-1",
                  TOKEN,
                  "<SGCCSReq SGCCSId='9' CCAddress='"
                      + peer.url("/cc")
                      + "'><SGData>"
                      + fragment
                      + "</SGData></SGCCSReq>"))
          .startsWith("202 ");
      Await.until("the response comes", () -> !peer.calls().isEmpty());
      assertThat(peer.calls().get(0).line).startsWith("POST /cc ");
      assertThat(peer.calls().get(0).body)
          .contains("<SGCCSRes><SGCCSId Response=\"" + response + "\">9</SGCCSId>");
    }
  }

  @Test
  void aBadMessageGetsItsStatusAndAReasonAndChangesNothing() throws Exception {
    String good = OmaBytes.service("t", "");
    try (BackEndEndpoint backEnd = serve(Duration.ofMinutes(1))) {
      byte[] before = Files.readAllBytes(folder.resolve("state/oma.logbook"));
      assertThat(post("/sg-2", "another-token-of-17", services(good))).startsWith("401 ");
      Map.of(
              services(good + "<Schedule id='h'/>"),
              "names no service",
              services(good + good),
              "two fragments have the id t",
              services(good + "<Service/>"),
              "has no id",
              services(good + "<Recipe id='r'/>"),
              "no OMA BCAST fragment",
              services(good).replace("</SGASReq>", ""),
              "cut short",
              services(good).replace("'7'", "'-7'"),
              "32-bit",
              "<SGCCSReq/>",
              "this interface takes")
          .forEach(
              (message, reason) ->
                  assertThat(assertDoesNotThrow(() -> post("/sg-2", TOKEN, message)))
                      .startsWith("400 ")
                      .contains("Response=\"1\"", reason));
      assertThat(post("/sg-1", TOKEN, "<SGCCSReq SGCCSId='1'/>"))
          .contains("needs both SGCCSId and CCAddress");
      assertThat(folder.resolve("state/oma.logbook")).hasBinaryContent(before);
      assertThat(folder.resolve("state/inbox")).doesNotExist();
      headEnd.round();
      assertThat(rig.serviceIds()).containsExactly("s");
    }
  }

  @Test
  void aMessageThatCannotBeSavedIsNotAcknowledgedAndStaysOffTheAir() throws Exception {
    Files.createDirectories(folder.resolve("state/inbox/in-the-way"));
    try (BackEndEndpoint backEnd = serve(Duration.ofMinutes(1))) {
      assertThat(post("/sg-2", TOKEN, services(OmaBytes.service("t", ""))))
          .startsWith("500 ")
          .contains("Response=\"1\"");
      headEnd.round();
      assertThat(rig.serviceIds()).containsExactly("s");
    }
  }

  @Test
  void theSubscriptionSourceIsToldOfTheServicesAndAskedAgainAfterAFailure() throws Exception {
    peer.play(
        call ->
            call.reply(
                200,
                purchases(
                    idOf(call),
                    peer.calls().size() == 1 ? 1 : 0,
                    ITEM + OmaBytes.service("s", 9, "", "Echoed"))));
    try (ProvisioningClient client = provision(Duration.ofMillis(300))) {
      awaitItem();
      assertThat(peer.calls().get(0).body)
          .contains(
              "<ProvReq ", "BSDAAddress=\"" + headEnd.server.site() + "/sg-4\"", "From the file");
      assertThat(peer.calls()).hasSizeGreaterThan(1);
      assertThat(rig.nameOf("s")).isEqualTo("From the file");
    }
  }

  @Test
  void theSubscriptionSourceMayAnswerLater() throws Exception {
    try (ProvisioningClient client = provision(Duration.ofHours(1))) {
      Await.until("the request comes", () -> !peer.calls().isEmpty());
      assertThat(post("/sg-4", TOKEN, purchases("1", 0, ITEM)))
          .startsWith("400 ")
          .contains("open request");
      assertThat(post("/sg-4", TOKEN, purchases(idOf(peer.calls().get(0)), 0, ITEM)))
          .startsWith("200 ");
      headEnd.round();
      assertThat(rig.find("item")).isPresent();
    }
  }
}
