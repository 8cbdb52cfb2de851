package org.airguide.tables;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Content;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.TransportStreamService;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.kit.EmulatedTuner;
import org.airguide.testkit.TestReceiver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Streams from the air, against what tshark and TSDuck read in them. */
class RealTablesTest {
  private final RecordedFindings findings = new RecordedFindings();
  private final TestReceiver receiver = new TestReceiver(null, findings);

  RealTablesTest() {
    receiver.parts.add(TestReceiver.Part.PORTS);
  }

  @AfterEach
  void stop() throws IOException {
    receiver.close();
  }

  private static Path file(String name) {
    return TestEnvironment.shared("data/si/" + name);
  }

  private static List<String> expected(String... names) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String name : names) {
      Files.readAllLines(file(name + ".tsv")).stream().skip(1).forEach(lines::add);
    }
    return lines.stream().sorted().toList();
  }

  private void replay(Path recording) throws IOException {
    receiver.start().receiver.replay(recording);
  }

  private List<Content> contents() {
    return receiver.ask(
        view ->
            view.services(Viewer.ANYONE).stream()
                .flatMap(service -> view.programmes(service.key(), Span.ALWAYS).stream())
                .map(one -> one.content().orElseThrow())
                .toList());
  }

  /** In the columns of the expected files. */
  private List<String> rows() {
    List<String> rows = new ArrayList<>();
    for (Service service : receiver.services()) {
      TransportStreamService tuning = tuningOf(service);
      for (Programme one : receiver.ask(view -> view.programmes(service.key(), Span.ALWAYS))) {
        Stream<Object> where =
            tuning.originalNetworkId().isPresent()
                ? Stream.of(
                    tuning.originalNetworkId().getAsInt(),
                    tuning.transportStreamId(),
                    tuning.serviceId(),
                    Integer.parseInt(one.contentId().replaceFirst(".*;", ""), 16))
                : Stream.of(service.names(), service.channel().orElseThrow());
        rows.add(
            Stream.concat(where, Stream.of(one.start(), one.stop(), one.title(List.of())))
                .map(Object::toString)
                .collect(joining("\t")));
      }
    }
    return rows.stream().sorted().toList();
  }

  private TransportStreamService tuningOf(Service service) {
    return receiver
        .ask(view -> view.tunings(service.key(), Viewer.ANYONE))
        .get(0)
        .transportStreamService()
        .orElseThrow();
  }

  @ParameterizedTest
  @ValueSource(strings = {"france-2019", "france-2026", "us-2019"})
  void aFileGivesExactlyItsProgrammes(String name) throws IOException {
    replay(file(name + ".ts"));
    assertThat(rows()).isEqualTo(expected(name));
    assertThat(findings.codes()).allMatch(code -> code.matches("dvbh.(cut-section|bad-crc)"));
    assertThat(receiver.completeness().isComplete()).isEqualTo(name.equals("france-2019"));
  }

  @ParameterizedTest
  @CsvSource({"france-2019,20000", "france-2026,40000", "us-2019,1000"})
  void aTunerGivesExactlyItsProgrammes(String name, int kilobits) throws Exception {
    List<String> expected = expected(name);
    receiver.start();
    receiver.offer(
        TunerDriver.class,
        new EmulatedTuner("emulated", kilobits)
            .addCell(474_000_000, Files.readAllBytes(file(name + ".ts"))));
    Await.until("all have come", () -> contents().size() >= expected.size());
    assertThat(rows()).isEqualTo(expected);
  }

  @Test
  void oneTunerVisitsEachFrequencyAndGoesOnAfterTheHostHasHadIt() throws Exception {
    EmulatedTuner tuner =
        new EmulatedTuner("emulated", 20_000)
            .addCell(474_000_000, Files.readAllBytes(file("france-2019.ts")))
            .addCell(177_000_000, Files.readAllBytes(file("us-2019.ts")));
    receiver.settings.put("frequencies", new String[] {"474MHz", "177"});
    receiver.settings.put("visitSeconds", 2);
    receiver.start().offer(TunerDriver.class, tuner);
    Await.until("the second visit", () -> tuner.frequency().orElse(0) == 177_000_000);
    try (Subscription host = receiver.receiver.suspend()) {
      assertThat(tuner.frequency()).isEmpty();
      receiver.settle();
      assertThat(receiver.completeness().isComplete()).isFalse();
    }
    List<String> expected = expected("france-2019", "us-2019");
    Await.until("all have come", () -> contents().size() >= expected.size());
    assertThat(rows()).isEqualTo(expected);
    assertThat(
            receiver.services().stream()
                .filter(one -> one.names().toString().matches("M6|KULX|TF1")))
        .map(one -> one.names() + " " + tuningOf(one).frequency().orElse(0))
        .containsExactly("TF1 0", "M6 474000000", "KULX 177000000");
  }

  @Test
  void channelNumbersAndDescriptionsAreTsducks() throws IOException {
    replay(file("france-2019.ts"));
    String theirs = Files.readString(file("france-2019.tsduck.txt"));
    List<String> headings =
        Pattern.compile("(?m)^(\\d+\\. .*)\n-")
            .matcher(theirs)
            .results()
            .map(one -> one.group(1))
            .toList();
    assertThat(
            receiver.services().stream().map(one -> one.channel().orElse("") + ". " + one.names()))
        .containsAll(headings);
    assertThat(headings).hasSizeGreaterThan(25);

    String ours =
        contents().stream()
            .map(one -> one.descriptions().toString())
            .collect(joining())
            .replaceAll("(?U)\\s", "");
    assertThat(
            Pattern.compile(
                    "(?s)\n {4}(?:Extended d|D)escription: (.*?)(?=\n {4}Extended d|\n {0,2}\\S|\n\n|$)")
                .matcher(theirs)
                .results())
        .hasSizeGreaterThan(300)
        .allSatisfy(
            one ->
                assertThat(ours.contains(one.group(1).replaceAll("(?U)\\s", "")))
                    .as(one.group(1))
                    .isTrue());
  }

  @Test
  void aProgrammeThatIsStillRunningAnHourAfterItsEndIsOnNow() throws IOException {
    replay(file("france-2019.ts"));
    Programme now =
        receiver
            .ask(view -> view.nowNext(TunedMultiplex.keyOf(receiver, "CANAL+")))
            .now()
            .orElseThrow();
    assertThat(now.stop()).isEqualTo("2019-01-22T11:57:00Z");
    assertThat(receiver.ask(GuideView::time)).contains(Instant.parse("2019-01-22T12:52:09Z"));
  }

  @Test
  void privateHuffmanTextIsAFindingAndNoText() throws IOException {
    replay(file("uk-one-huffman-title.ts"));
    assertThat(contents())
        .map(
            one ->
                one.names()
                    + "|"
                    + one.descriptions().toString().isEmpty()
                    + "|"
                    + one.seriesId().orElse(""))
        .containsExactlyInAnyOrder("|true|", "Pointless|false|/m-cxpw");
    assertThat(findings.codes()).contains("tables.unreadable-text");
  }

  @Test
  void astrasSectionsGiveAGuide() throws IOException {
    receiver.settings.put("characterTable", "ISO-8859-9");
    replay(TestEnvironment.shared("data/dvb/astra/si.sections"));
    assertThat(contents())
        .hasSize(308)
        .anyMatch(
            one ->
                one.year().orElse(0) == 2004
                    && one.credits().toString().equals("[DIRECTOR Peter Hewitt]"))
        .anyMatch(one -> one.descriptions().toString().endsWith("\nNationalité: Etats-Unis"));
    Service service =
        receiver.services().stream()
            .filter(one -> one.key().id().equals("dvb://1.438.2261"))
            .findFirst()
            .orElseThrow();
    assertThat(service.names()).hasToString("CANAL+");
    assertThat(tuningOf(service).frequency()).hasValue(12_012_000_000L);
  }

  @Test
  void americanRatingsAndSoundTracksAreTsducks() throws IOException {
    replay(file("us-2019.ts"));
    assertThat(contents().stream().flatMap(one -> one.ratings().stream()).map(Rating::label))
        .containsOnly(
            "TV-G",
            "TV-PG",
            "TV-PG L",
            "TV-PG V",
            "TV-14",
            "TV-Y",
            "TV-Y7",
            "R",
            "Children (Enfants)",
            "PG (Surv. parentale)",
            "Pour tous (For all)");
    assertThat(contents()).allMatch(one -> one.audioLanguages().containsKey("en"));
    assertThat(receiver.ask(GuideView::time)).contains(Instant.parse("2019-03-17T10:48:21Z"));
  }
}
