package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.MockServer;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code serve} and {@code guide} as a user runs them against each other. */
class HeadEndCommandTest {
  @TempDir Path folder;

  /** A channel with a programme at noon on each of nine days. */
  private static String listings(String title) {
    return IntStream.rangeClosed(1, 9)
        .mapToObj(
            day ->
                "<programme channel='a' start='2030050%d1200' stop='2030050%1$d1300'><title>%s %1$d</title></programme>"
                    .formatted(day, title))
        .collect(Collectors.joining("", "<tv><channel id='a'/>", "</tv>"));
  }

  private static List<String> titles(AirguideProcess.Result result) {
    return result.assertStatus(0).rows().stream().map(row -> row[6]).toList();
  }

  @Test
  void aCaptureIsCompletedFromItsHeadEndOnlyWhenAskedAndAnEditReachesTheUrl() throws Exception {
    AirguideProcess airguide = new AirguideProcess(folder);
    Files.writeString(folder.resolve("tv.xml"), listings("Новости"));
    try (AirguideProcess.Running serve =
        airguide.start("serve", "tv.xml", "--listen", "0", "--to", "air.pcap", "--off-air", "20")) {
      Await.until(
          "the round is sent",
          () -> serve.err().contains("sent 1 round") || !serve.process().isAlive());
      String url = serve.out().trim();
      assertThat(url).as(serve.err()).matches("http://127.0.0.1:\\d+/bcast-service-guide");

      assertThat(
              titles(airguide.run("guide", "air.pcap", "--format", "tsv", "--allow", "127.0.0.1")))
          .hasSize(7);
      assertThat(
              titles(
                  airguide.run(
                      "guide",
                      "air.pcap",
                      "--format",
                      "tsv",
                      "--allow",
                      "127.0.0.1",
                      "--follow-urls")))
          .hasSize(9)
          .startsWith("Новости 1");

      Files.writeString(folder.resolve("tv.xml"), listings("Edited"));
      Await.until("the edit is on air", () -> serve.err().contains("has changed"));
      AirguideProcess.Result fetched = airguide.run("guide", url, "--format", "tsv");
      assertThat(titles(fetched)).hasSize(9).startsWith("Edited 1");
      assertThat(fetched.err()).doesNotContain("warning");

      URI backEnd = URI.create(url).resolve("/sg-2");
      assertThat(
              ((HttpURLConnection) backEnd.toURL().openConnection(Proxy.NO_PROXY))
                  .getResponseCode())
          .isEqualTo(403);
    }
  }

  @Test
  void aUrlWithNoGuideEndsTheCommandWithTheCause() throws Exception {
    try (MockServer server = new MockServer(call -> call.reply(404, ""))) {
      assertThat(
              new AirguideProcess(folder)
                  .run("guide", server.url("/nothing"))
                  .assertStatus(1)
                  .err())
          .contains("status 404");
    }
  }
}
