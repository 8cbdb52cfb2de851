package org.airguide.tests.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.airguide.base.time.NtpTime;
import org.airguide.fixtures.Await;
import org.airguide.oma.sgdu.SgduEntry;
import org.airguide.oma.sgdu.SgduLayout;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A guide within the limits, of which each service alone would fill the heap of 16 MiB: one has
 * 20,000 programmes, one comes in a unit of 60 MiB, and one has 30 fragments of nearly 1 MiB.
 */
class LongListsTest {
  private static final Instant START = Instant.parse("2030-05-01T00:00:00Z");
  private static final int MANY = 20_000;
  private static final int IN_ONE_UNIT = 600;
  private static final int HUGE = 30;
  private static final int ALL = MANY + IN_ONE_UNIT + HUGE;

  @TempDir static Path folder;

  @BeforeAll
  static void receive() throws Exception {
    Files.createDirectory(folder.resolve("air"));
    writeUnit("many", MANY, 400);
    writeUnit("unit", IN_ONE_UNIT, 104_700);
    writeUnit("huge", HUGE, 1_040_000);
    assertThat(Files.size(folder.resolve("air/unit"))).isBetween(60L << 20, 61L << 20);
    // The limits hold in this heap. The lists are then asked for in half of it.
    new AirguideProcess(folder)
        .shell("JAVA_OPTS=\"$JAVA_OPTS -Xmx32m\" airguide guide air --store kept")
        .assertStatus(0);
  }

  @Test
  void theCommandListsEveryProgramme() throws Exception {
    assertThat(guide("--format", "tsv").rows())
        .hasSize(ALL)
        .allMatch(row -> row[6].startsWith("Show "));
    assertThat(count(guide("--format", "xmltv").out(), "</desc>")).isEqualTo(ALL);
    assertThat(count(guide("--format", "json").out(), "\"description\":")).isEqualTo(ALL);
    assertThat(count(guide("--search", "show").out(), "  Show ")).isEqualTo(ALL);
  }

  @Test
  void theServerListsEveryProgramme() throws Exception {
    try (AirguideProcess.Running server =
        new AirguideProcess(folder)
            .start("run", "--profile", "car", "--store", "kept", "--web", 0)) {
      Await.until("it listens", () -> server.out().endsWith("\n"));
      String url = server.out().trim();
      assertThat(count(get(url + "xmltv.xml"), "</desc>")).isEqualTo(ALL);
      for (String list : List.of("programmes?", "search?q=show&", "search?genre=Talk&")) {
        assertThat(count(get(url + "api/v1/" + list + "limit=100&from=" + START), "\"summary\""))
            .as(list)
            .isEqualTo(100);
      }
      server.interrupt();
    }
  }

  private static AirguideProcess.Result guide(String... options) throws Exception {
    List<Object> words = new ArrayList<>(List.of("guide", "--store", "kept", "--at", START));
    words.addAll(List.of(options));
    AirguideProcess.Result result = new AirguideProcess(folder).run(words.toArray());
    assertThat(result.status()).as(result.err()).isZero();
    return result;
  }

  private static String get(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private static long count(String text, String part) {
    return Pattern.compile(part, Pattern.LITERAL).matcher(text).results().count();
  }

  /** A service whose programmes last a minute each. */
  private static void writeUnit(String service, int programmes, int characters) throws IOException {
    List<String> fragments = new ArrayList<>();
    fragments.add("<Service id='%s' version='1'><Name>%1$s</Name></Service>".formatted(service));
    String reference = "<ServiceReference idRef='" + service + "'/>";
    String text = ("talk" + "-".repeat(96)).repeat(characters / 100);
    StringBuilder showings = new StringBuilder();
    for (int i = 0; i < programmes; i++) {
      fragments.add(
          "<Content id='%s/%d' version='1'>%s<Name>Show %2$d</Name><Description>%s</Description><Genre>Talk</Genre></Content>"
              .formatted(service, i, reference, text));
      long start = NtpTime.seconds(START) + 60L * i;
      showings.append(
          "<ContentReference idRef='%s/%d'><PresentationWindow startTime='%d' endTime='%d'/></ContentReference>"
              .formatted(service, i, start, start + 60));
      if (i % 1000 == 999 || i == programmes - 1) {
        fragments.add(
            "<Schedule id='%s/until/%d' version='1'>%s%s</Schedule>"
                .formatted(service, i, reference, showings));
        showings.setLength(0);
      }
    }
    List<SgduEntry> entries = new ArrayList<>();
    for (String xml : fragments) {
      entries.add(new SgduEntry(entries.size() + 1, 1, SgduEntry.Body.XML, xml.getBytes(UTF_8)));
    }
    Files.write(folder.resolve("air").resolve(service), SgduLayout.PUBLISHED.write(entries));
  }
}
