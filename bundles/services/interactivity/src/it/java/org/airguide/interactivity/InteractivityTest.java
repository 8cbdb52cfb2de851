package org.airguide.interactivity;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.airguide.notification.NotificationRig.key;
import static org.airguide.notification.NotificationRig.ntp;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.airguide.api.bearer.Flow;
import org.airguide.api.host.Capabilities;
import org.airguide.api.interactivity.Dispatch;
import org.airguide.api.interactivity.Prompt;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.MockServer;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.notification.NotificationRig;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Documents written from the table of BCAST Services 5.3.6.1.2, and archives made by gzip itself.
 */
class InteractivityTest {
  private static final Flow FILES = Flow.parse("udp://233.252.0.40:4400");
  private static final String TEXT = "<AlternativeText>plain</AlternativeText>";
  private static final String VOTE =
      "<SMSTemplate relativePreference='5'><Description text='VOTE &amp; WIN'>Who wins?</Description>"
          + "<SelectChoice smsURI='sms:+4955501,55502?body=$text$%20A+$userid$%20%24deviceid%24%20$userinput$'><ChoiceText xml:lang='en'>Ann</ChoiceText></SelectChoice>"
          + "<SelectChoice smsURI='sms:55502?body=B'><ChoiceText>Ben</ChoiceText></SelectChoice></SMSTemplate>";

  @TempDir Path folder;
  private NotificationRig device;
  private volatile List<Prompt> shown = List.of();
  private int documents;

  @BeforeEach
  void start() throws Exception {
    device =
        new NotificationRig(folder).with("userId", "u&1").with("deviceId", "$userinput$").start();
    announce(1, "", "<BackOffTiming offsetTime='7' randomTime='0'/>");
  }

  @AfterEach
  void stop() throws IOException {
    device.close();
  }

  @Test
  void aVoteFillsItsPlaceholdersOnceAndLeadsOnAfterTheAction() throws Exception {
    assertThat(device.openFlows()).doesNotContain(FILES);
    watch();
    send(
        1,
        "",
        "<ActionDescriptor inputAllowedTime='%d' onTimeOutPointer='late' onActionPointer='thanks'/><BackOffTiming offsetTime='1.5' randomTime='2'/>"
                .formatted(ntp(30))
            + VOTE,
        "thanks",
        "late");
    Prompt vote = await("start SMS");
    Dispatch first = vote.choices().get(0).dispatch("ü&body=x");
    assertThat(first.body()).isEqualTo("VOTE & WIN A+u&1 $userinput$ ü&body=x");
    assertThat(first.uri())
        .isEqualTo(
            "sms:+4955501,55502?body=VOTE%20%26%20WIN%20A%2Bu%261%20%24userinput%24%20%C3%BC%26body%3Dx");
    assertThat(first.identifies()).isTrue();
    assertThat(vote.choices()).extracting(Prompt.Choice::takesInput).containsExactly(true, false);
    assertThat(vote.choices().get(1).dispatch("ignored").uri()).isEqualTo("sms:55502?body=B");
    java.util.LongSummaryStatistics waits =
        Stream.generate(vote::backOff)
            .limit(5000)
            .mapToLong(Duration::toMillis)
            .summaryStatistics();
    assertThat(waits.getMin()).isBetween(1500L, 1600L);
    assertThat(waits.getMax()).isBetween(3400L, 3500L);

    assertThat(vote.act()).isTrue();
    assertThat(vote.act()).isFalse();
    device.pass(31);
    assertThat(await("thanks TEXT").backOff())
        .as("the fragment's own")
        .isEqualTo(Duration.ofSeconds(7));
  }

  @Test
  void aTimeOutClosesTheVoteAndAHigherPositionTakesOverWhenItBegins() throws Exception {
    watch();
    send(2, "validFrom='" + ntp(60) + "' validTo='" + ntp(90) + "'", TEXT);
    send(
        1,
        "",
        "<ActionDescriptor inputAllowedTime='%d' onTimeOutPointer='late'/>".formatted(ntp(30))
            + VOTE,
        "late");
    Prompt vote = await("start SMS");
    device.pass(31);
    await("late TEXT");
    assertThat(vote.act()).isFalse();
    device.pass(30);
    assertThat(await("start TEXT").documentId()).isEqualTo("doc1");
    device.pass(30);
    await("");
  }

  @Test
  void theBestFormThatTheDeviceCanHandleIsShown() throws Exception {
    watch();
    send(
        1,
        "",
        VOTE
            + TEXT
            + "<EmailTemplate relativePreference='4' toHeader='\"Quiz, The\" &lt;quiz@example.org&gt;' ccHeader='a@example.org, b@example.org' subjectHeader='Hi&#10;Bcc: $userinput$'><MessageBody>SGVsbG8g\nJHVzZXJpZCQ=</MessageBody></EmailTemplate>"
            + "<VoiceCall relativePreference='3'><PhoneNumber>tel:+49-555-01</PhoneNumber><PhoneNumber>sip:quiz@example.org</PhoneNumber></VoiceCall>"
            + "<Weblink relativePreference='2' webURL='https://example.org/a b?u=$userid$#top'/>");
    assertThat(uris("mailto", "start EMAIL"))
        .containsExactly(
            "mailto:quiz@example.org?cc=a@example.org,b@example.org&subject=Hi%20Bcc%3A%20x%20y&body=Hello%20u%261");
    assertThat(uris("sip", "start VOICE")).containsExactly("sip:quiz@example.org");
    assertThat(uris("http", "start WEB")).containsExactly("https://example.org/a%20b?u=u%261#top");
    assertThat(uris("none", "start TEXT")).isEmpty();
    assertThat(shown.get(0).descriptions()).hasToString("plain");
  }

  @Test
  void anArchiveIsUnpackedByItsObjectsAndPreListenedAcrossARestart() throws Exception {
    announce(
        2,
        "preListenIndicator='true'",
        "<InteractivityWindow startTime='%d' endTime='%d'/>".formatted(ntp(600), ntp(900)));
    byte[] archive = gzip("Logo.png", "p".repeat(100_000), "index.html", "<html/>");
    device.sendFile(FILES, 7, 1, "set.gz", "application/x-gzip", archive);
    send(
        1,
        "",
        "<MediaObjectSet relativePreference='9' Content-Type='video/3gpp' Content-Location='clip'/>"
            + set("./img/logo.PNG", "index.html")
            + VOTE);
    device.interactivity.setCapabilities(
        () -> Capabilities.ANY.withMediaTypes("image/*", "text/html"));
    device.pass(1);
    device.sendFile(FILES, 7, 1, "set.gz", "application/x-gzip", archive);

    device.restart();
    device.interactivity.setCapabilities(
        () -> Capabilities.ANY.withMediaTypes("image/*", "text/html"));
    watch();
    device.pass(600);
    List<Prompt.MediaObject> objects = await("start MEDIA").objects();
    assertThat(objects)
        .extracting(Prompt.MediaObject::path)
        .containsExactly("index.html", "img/logo.PNG");
    assertThat(objects.get(0).open()).hasContent("<html/>");
    assertThat(objects.get(1).open().readAllBytes()).hasSize(100_000);
    device.pass(301);
    await("");
    assertThat(device.openFlows()).doesNotContain(FILES);
  }

  @Test
  void whatIsUnsafeIsLeftOutAndTheNextFormStandsIn() throws Exception {
    watch();
    List<String> unsafe = new ArrayList<>();
    for (String path :
        List.of(
            "../a",
            "a/%2e%2E/b",
            "/etc/a",
            "a\\b",
            "c:a",
            "a%2Fb",
            "a%00",
            "nul.txt",
            "INDEX.html",
            "index.html/a",
            "a.",
            "")) {
      unsafe.add(set(path, "index.html"));
    }
    unsafe.add(set("Img/a", "img/b"));
    unsafe.add(
        "<Weblink webURL='javascript:alert(1)'/><Weblink webURL='http://$userid$.example.org/'/>");
    unsafe.add(
        "<VoiceCall><PhoneNumber>tel:*21*555%23</PhoneNumber></VoiceCall><EmailTemplate toHeader='a@b&#10;Bcc: c@d'/>");
    send(1, "", String.join("", unsafe) + TEXT);
    await("start TEXT");
    assertThat(device.findings.codes()).hasSize(17).containsOnly("interactivity.bad-document");

    byte[] sound = gzip("a", "1", "b", "2");
    byte[] damaged = sound.clone();
    damaged[damaged.length - 6] ^= 1;
    for (byte[] archive :
        List.of(
            gzip("a", "1"),
            gzip("b", "1", "a", "2"),
            gzip("a", "1", "b", "2", "c", "3"),
            damaged,
            Arrays.copyOf(sound, sound.length - 9),
            gzip("a", "1", "b", "0".repeat(9 << 20)))) {
      device.findings.clear();
      send(documents + 2, "", set("a", "b") + VOTE);
      device.sendFile(FILES, 7, documents, "set.gz", "application/x-gzip", archive);
      device.pass(0);
      Await.until(
          "the vote stands in",
          () -> shown.size() == 1 && shown.get(0).documentId().equals("doc" + documents));
      await("start SMS");
      assertThat(device.findings.codes()).containsExactly("interactivity.bad-media");
    }
    assertThat(device.store().table("interactivity-media").items()).isEmpty();
  }

  @Test
  void theServerIsAskedForWhatTheBroadcastLacksAndForTheNextDocument() throws Exception {
    String first =
        document(
            1,
            "",
            "<ActionDescriptor updateFlag='true' inputAllowedTime='%d'/><MediaObjectSet Content-Type='text/html' Content-Location='page.html'/>"
                .formatted(ntp(100)));
    String parts =
        "--b\r\nContent-Location: page.html\r\n\r\n<p/>\r\n--b\r\nContent-Type: application/vnd.oma.bcast.imd+xml\r\n\r\n"
            + first
            + "\r\n--b--\r\n";
    try (MockServer server =
        new MockServer(
            call -> call.reply(200, parts, "Content-Type: multipart/mixed; boundary=b"))) {
      announce(2, "", "<InteractiveDelivery interactivityMediaURL='" + server.url("/imd") + "'/>");
      watch();
      device.pass(9);
      assertThat(server.calls()).isEmpty();
      device.pass(1);
      device.pass(80);
      assertThat(await("start MEDIA").objects().get(0).open()).hasContent("<p/>");
      assertThat(server.calls()).hasSize(1);

      server.play(call -> call.reply(200, document(2, "", VOTE)));
      device.pass(11);
      device.pass(0);
      await("start SMS");
      assertThat(server.calls()).extracting(call -> call.line).containsOnly("GET /imd HTTP/1.1");
    }
    device.interactivity.offer(NotificationRig.ORIGIN, document(3, "", TEXT).getBytes(UTF_8));
    device.pass(0);
    await("start TEXT");
  }

  private void announce(int version, String attributes, String content) throws Exception {
    device.fragments(
        NotificationRig.service("s", 1, "Quiz"),
        NotificationRig.fileAccess("a", FILES, "<ServiceReference idRef='s'/>"),
        "<InteractivityData id='i' version='%d' interactivityMediaDocumentPointer='g' %s><ServiceReference idRef='s'/>%s</InteractivityData>"
            .formatted(version, attributes, content));
  }

  private void watch() throws Exception {
    device.interactivity.watch(key("s"), prompts -> shown = prompts);
    device.pass(0);
  }

  private String document(int position, String attributes, String start, String... others) {
    return "<InteractivityMediaDocument id='doc%d' version='1' groupID='g' groupPosition='%d' %s>%s<MediaObjectGroup id='start' startMediaFlag='true'>%s</MediaObjectGroup></InteractivityMediaDocument>"
        .formatted(
            ++documents,
            position,
            attributes,
            Stream.of(others)
                .map(
                    id ->
                        "<MediaObjectGroup id='"
                            + id
                            + "' startMediaFlag='false'>"
                            + TEXT
                            + "</MediaObjectGroup>")
                .collect(joining()),
            start);
  }

  private void send(int position, String attributes, String start, String... others)
      throws Exception {
    device.sendFile(
        FILES,
        7,
        "imd" + documents,
        "application/vnd.oma.bcast.imd+xml",
        document(position, attributes, start, others));
    device.pass(0);
  }

  private static String set(String picture, String page) {
    return "<MediaObjectSet relativePreference='8' Content-Type='application/x-gzip' Content-Location='set.gz'><Object Content-Location='%s' Content-Type='image/png'/><Object Content-Location='%s' Content-Type='text/html' start='true'/></MediaObjectSet>"
        .formatted(picture, page);
  }

  private List<String> uris(String scheme, String expected) throws Exception {
    device.interactivity.setCapabilities(() -> Capabilities.ANY.withSchemes(scheme));
    device.pass(0);
    return await(expected).choices().stream()
        .map(choice -> choice.dispatch("x\r\ny").uri())
        .toList();
  }

  private Prompt await(String expected) throws Exception {
    Await.until(
        "'" + expected + "' is shown, with " + device.findings.all(),
        () ->
            shown.stream()
                .map(one -> one.stepId() + " " + one.form())
                .collect(joining())
                .equals(expected));
    return expected.isEmpty() ? null : shown.get(0);
  }

  private byte[] gzip(String... namesAndContents) throws Exception {
    List<String> command = new ArrayList<>(List.of(TestEnvironment.program("gzip"), "-c"));
    for (int i = 0; i < namesAndContents.length; i += 2) {
      command.add(
          Files.writeString(folder.resolve(namesAndContents[i]), namesAndContents[i + 1])
              .toString());
    }
    return new ProcessBuilder(command).start().getInputStream().readAllBytes();
  }
}
