package org.airguide.soak;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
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
import org.airguide.store.GuideStore;
import org.airguide.store.SqlConnection;
import org.airguide.store.block.ProgrammeSlot;
import org.airguide.store.read.QueryTime;
import org.airguide.store.read.ServiceRenumbering;
import org.airguide.store.search.SearchQuery;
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
    copyTo(folder);
    assertWhole(folder);
  }

  /**
   * The migration is one transaction, so a cut anywhere in its log leaves one format or the other.
   */
  @Test
  void aPowerCutDuringTheMigrationLosesNothing() throws Exception {
    Path first = copyTo(folder.resolve("first"));
    byte[] database;
    byte[] log;
    try (SoakReceiver receiver = new SoakReceiver(first.getParent(), new RecordedFindings())) {
      database = Files.readAllBytes(first.resolve("guide.db"));
      log = Files.readAllBytes(first.resolve("guide.db-wal"));
    }
    Set<Integer> versions = new TreeSet<>();
    for (int part = 1; part <= 8; part++) {
      Path store = copyTo(folder.resolve("cut" + part));
      Files.write(store.resolve("guide.db"), database);
      Files.write(store.resolve("guide.db-wal"), Arrays.copyOf(log, log.length / 8 * part));
      try (SqlConnection sql = SqlConnection.open(store.resolve("guide.db"))) {
        versions.add((int) sql.number("PRAGMA user_version"));
      }
      assertWhole(store.getParent());
    }
    assertThat(versions).containsExactly(1, 2);
  }

  @Test
  void beforeItsFormatsHaveComeASearchStillFindsItsProgrammes() throws Exception {
    try (GuideStore store =
        GuideStore.open(copyTo(folder), GuideStore.DEFAULT_LIMIT, new RecordedFindings())) {
      assertThat(store.writer().sql.number("SELECT count(*) FROM block WHERE unread")).isPositive();
      List<ProgrammeSlot> found = new ArrayList<>();
      store.read(
          QueryTime.UNKNOWN,
          snapshot -> {
            snapshot
                .slots(ServiceRenumbering.NONE)
                .matching(
                    new SearchQuery("any"),
                    SearchQuery.Match.TITLE,
                    Span.ALWAYS,
                    content -> true,
                    found::add);
            return true;
          });
      assertThat(found).hasSize(2 * (32 + 48 + 19 + 15 + 24));
    }
    assertWhole(folder);
    try (SqlConnection sql = SqlConnection.open(folder.resolve("store/guide.db"))) {
      assertThat(sql.number("SELECT count(*) FROM block WHERE unread")).isZero();
    }
  }

  private static Path copyTo(Path unit) throws IOException {
    Path store = Files.createDirectories(unit.resolve("store"));
    try (Stream<Path> files =
        Files.list(TestEnvironment.root().resolve("runtime/soak/src/test/resources/format-1"))) {
      for (Path file : files.toList()) {
        Files.copy(file, store.resolve(file.getFileName()));
      }
    }
    return store;
  }

  private static void assertWhole(Path unit) throws Exception {
    RecordedFindings findings = new RecordedFindings();
    try (SoakReceiver receiver = new SoakReceiver(unit, findings);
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
