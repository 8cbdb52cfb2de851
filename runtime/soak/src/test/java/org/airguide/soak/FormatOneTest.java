package org.airguide.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.base.settings.SettingValues;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.notification.NotificationService;
import org.airguide.notification.NotificationSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A store as format 1 wrote it, which every later release must open whole. It holds part of the
 * demonstration's guide in both formats, and an alert. Never write its files anew.
 */
class FormatOneTest {
  @TempDir Path folder;

  @Test
  void itsGuidesIndexesPicturesAndAlertAreAllThere() throws Exception {
    Path store = Files.createDirectory(folder.resolve("store"));
    try (Stream<Path> files =
        Files.list(TestEnvironment.root().resolve("runtime/soak/src/test/resources/format-1"))) {
      for (Path file : files.toList()) {
        Files.copy(file, store.resolve(file.getFileName()));
      }
    }
    RecordedFindings findings = new RecordedFindings();
    try (SoakReceiver receiver = new SoakReceiver(folder, findings);
        NotificationService service =
            new NotificationService(
                new NotificationSettings(Map.of(), SettingValues.STRICT),
                receiver.receiver,
                receiver.clocks,
                findings)) {
      receiver.setTime(Instant.parse("2030-05-01T12:00:00Z"));
      service.setStore(receiver.store());
      service.tick();

      assertThat(receiver.<String>ask(FormatOneTest::describe))
          .isEqualTo(
"""
udp://233.252.0.100:4090, Harbour One: Harbour News; 32 programmes, 16 hits, 3 tunings
urn:airguide:233.252.0.101:4090, Harbour One: Harbour News; 32 programmes, 16 hits, 3 tunings
udp://233.252.0.100:4090, Meadow Kids: Pip the Tractor; 48 programmes, 32 hits, 0 tunings
urn:airguide:233.252.0.101:4090, Meadow Kids: Pip the Tractor; 48 programmes, 32 hits, 0 tunings
udp://233.252.0.100:4090, Summit Sport: The Finish Line; 19 programmes, 18 hits, 1 tunings
urn:airguide:233.252.0.101:4090, Summit Sport: The Finish Line; 19 programmes, 18 hits, 1 tunings
udp://233.252.0.100:4090, Lantern Cinema: Café on Wheels; 15 programmes, 14 hits, 1 tunings
urn:airguide:233.252.0.101:4090, Lantern Cinema: Café on Wheels; 15 programmes, 14 hits, 1 tunings
udp://233.252.0.100:4090, Open Road Radio: Traffic and Weather; 24 programmes, 24 hits, 0 tunings
urn:airguide:233.252.0.101:4090, Open Road Radio: Traffic and Weather; 24 programmes, 24 hits, 0 tunings
{udp://233.252.0.100:4090=47, urn:airguide:233.252.0.101:4090=177}, 0 missing, logo 12""");
      assertThat(service.alerts())
          .extracting(alert -> alert.titles().toString())
          .containsExactly("Flood warning");
      assertThat(findings.codes())
          .noneMatch(code -> code.startsWith("store.") || code.contains("unreadable"));
    }
  }

  private static String describe(GuideView view) {
    StringBuilder text = new StringBuilder();
    for (Service service : view.services(Viewer.ANYONE)) {
      view.nowNext(service.key())
          .now()
          .ifPresent(
              now ->
                  text.append(
                      "%s, %s: %s; %d programmes, %d hits, %d tunings\n"
                          .formatted(
                              service.key().origin(),
                              service.names(),
                              now.title(List.of("en")),
                              view.programmes(service.key(), Span.ALWAYS).size(),
                              view.search(now.title(List.of("en")), Span.ALWAYS, 99).size(),
                              view.tunings(service.key(), Viewer.ANYONE).size())));
    }
    Map<String, Integer> fragments = new TreeMap<>();
    view.forEach(
        Fragment.class, fragment -> fragments.merge(fragment.key().origin(), 1, Integer::sum));
    return text.append(fragments)
        .append(", ")
        .append(view.completeness().missing())
        .append(" missing, logo ")
        .append(
            view.picture(RollingHeadEnd.FLOW.fromAnySource().toString(), "logo.png")
                .map(bytes -> bytes.length)
                .orElse(0))
        .toString();
  }
}
