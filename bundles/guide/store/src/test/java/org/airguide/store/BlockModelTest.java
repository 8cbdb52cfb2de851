package org.airguide.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.ProgrammeSlot;
import org.airguide.store.part.PartCache;
import org.airguide.store.part.PartTable;
import org.airguide.store.part.RunIndex;
import org.airguide.store.read.QueryTime;
import org.airguide.store.read.ServiceRenumbering;
import org.airguide.store.read.StoreSnapshot;
import org.airguide.store.search.SearchEntries;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Seeded work on a store, against a map of what it should hold. */
class BlockModelTest {
  private static final String ORIGIN = "origin";

  @TempDir Path folder;

  private GuideStore open() throws IOException {
    return GuideStore.open(folder, GuideStore.DEFAULT_LIMIT, new RecordedFindings());
  }

  private static void offer(
      GuideStore store, String id, long version, String text, List<ProgrammeSlot> slots)
      throws IOException {
    FragmentRecord record =
        new FragmentRecord(
            new Key(ORIGIN, id), version, Span.ALWAYS, false, 0, text.getBytes(UTF_8));
    FragmentKind kind = slots.isEmpty() ? FragmentKind.OTHER : FragmentKind.SCHEDULE;
    store
        .writer()
        .fragments()
        .offer(
            new StoredFragment("test", record),
            FragmentIndex.of(kind, id, List.of(), slots),
            QueryTime.UNKNOWN,
            CarryingObject.NONE);
  }

  private static String textOf(StoreSnapshot snapshot, String id) throws IOException {
    HeldVersion held = snapshot.find(new Key(ORIGIN, id)).orElse(null);
    return held == null ? "" : new String(held.loadOwn().record().bytes(), UTF_8);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void changesThatAreUndoneCommittedAndReopenedLeaveWhatTheModelHas(long seed) throws IOException {
    Random random = new Random(seed);
    Map<String, String> applied = new HashMap<>();
    Map<String, String> committed = new HashMap<>();
    GuideStore store = open();
    for (int step = 1; step <= 60; step++) {
      GuideStore present = store;
      Map<String, String> changes = new HashMap<>();
      long version = step;
      boolean fails = random.nextInt(5) == 0;
      int first = random.nextInt(3000);
      int count = 1 << random.nextInt(11);
      try {
        store
            .writer()
            .atomically(
                () -> {
                  for (int i = 0; i < count; i++) {
                    String id = "urn:é:" + (first + i * (1 + version % 3)) % 3000;
                    if (changes.containsKey(id)) {
                      continue;
                    } else if (random.nextInt(8) == 0) {
                      present
                          .writer()
                          .fragments()
                          .delete(new Key(ORIGIN, id), version, QueryTime.UNKNOWN);
                      changes.put(id, "");
                    } else {
                      changes.put(
                          id, Long.toString(random.nextLong()).repeat(1 + random.nextInt(60)));
                      offer(present, id, version, changes.get(id), List.of());
                    }
                  }
                  if (fails) {
                    throw new MalformedException("cut short");
                  }
                });
        applied.putAll(changes);
      } catch (MalformedException e) {
        assertThat(fails).isTrue();
      }
      int next = random.nextInt(8);
      if (next < 4) {
        store.writer().commit();
        committed = new HashMap<>(applied);
      } else if (next < 6) {
        if (next == 4) {
          store.writer().rollBack();
        } else {
          store.close();
          store = open();
        }
        applied = new HashMap<>(committed);
      }
      if (step % 6 == 0) {
        assertHolds(store, committed);
      }
    }
    store.close();
  }

  @Test
  void whatIsReplacedGivesItsRoomBackThoughOneInEachBlockStays() throws IOException {
    Random random = new Random(1);
    long[] pages = new long[40];
    try (GuideStore store = open()) {
      for (int round = 0; round < pages.length; round++) {
        int version = round;
        store
            .writer()
            .atomically(
                () -> {
                  for (int i = 0; i < 1280; i++) {
                    byte[] noise = new byte[i % 64 == 63 ? 1 : 200];
                    random.nextBytes(noise);
                    String id = i % 64 == 63 ? version + ":" + i : "id" + i;
                    offer(store, id, version, Base64.getEncoder().encodeToString(noise), List.of());
                  }
                });
        store.writer().commit();
        pages[round] = store.writer().sql.number("PRAGMA page_count");
      }
    }
    // Kept whole, the blocks would take 3,000 pages, and the runs 100 more.
    assertThat(pages[pages.length - 1]).isLessThan(pages[2] + 150);
  }

  /** Enough slots that their index is written within the work that fails. */
  @Test
  void workThatFailsKeepsTheIndexEntriesOfTheWorkBeforeIt() throws IOException {
    Key service = new Key(ORIGIN, "s");
    try (GuideStore store = open()) {
      store
          .writer()
          .atomically(
              () ->
                  offer(
                      store, "kept", 1, "", List.of(new ProgrammeSlot(service, 60, 120, "c", ""))));
      List<ProgrammeSlot> many =
          LongStream.range(0, 20_000)
              .mapToObj(i -> new ProgrammeSlot(service, 600 + 60 * i, 660 + 60 * i, "c", ""))
              .toList();
      assertThatThrownBy(
              () ->
                  store
                      .writer()
                      .atomically(
                          () -> {
                            for (int i = 0; i < 9; i++) {
                              offer(store, "undone" + i, 1, "", many);
                            }
                            throw new MalformedException("cut short");
                          }))
          .hasMessage("cut short");
      store.writer().commit();
      List<Long> starts = new ArrayList<>();
      new RunIndex(new PartTable(store.writer().sql, new PartCache()), RunIndex.Name.SHOWINGS)
          .inOrder(any -> true, entry -> starts.add(SearchEntries.startOf(entry)));
      assertThat(starts).containsExactly(60L);
    }
  }

  @Test
  void slotsComeInOrderHoweverTheirSchedulesOverlap() throws IOException {
    Random random = new Random(1);
    List<ProgrammeSlot> all = new ArrayList<>();
    try (GuideStore store = open()) {
      for (int schedule = 0; schedule < 60; schedule++) {
        List<ProgrammeSlot> slots = new ArrayList<>();
        for (int left = schedule == 0 ? 9000 : 1 + random.nextInt(80); left > 0; left--) {
          long start = random.nextInt(20_000) - 100;
          Key service = new Key(ORIGIN, "s" + random.nextInt(9) / 8);
          slots.add(
              new ProgrammeSlot(
                  service, start, start + random.nextInt(4), schedule + ":" + left, ""));
        }
        String id = "e" + schedule;
        store.writer().atomically(() -> offer(store, id, 1, "", slots));
        all.addAll(slots);
      }
      store.writer().commit();
      all.sort(
          Comparator.comparingLong(ProgrammeSlot::start)
              .thenComparingLong(ProgrammeSlot::stop)
              .thenComparing(ProgrammeSlot::contentId));
      for (int i = 0; i < 12; i++) {
        long from = i == 0 ? -200 : random.nextInt(20_000);
        long to = i == 0 ? 30_000 : from + random.nextInt(1 << (i + 2));
        List<String> found = new ArrayList<>();
        store.read(
            QueryTime.UNKNOWN,
            snapshot -> {
              snapshot
                  .slots(ServiceRenumbering.NONE)
                  .of(
                      new Key(ORIGIN, "s0"),
                      new Span(Instant.ofEpochSecond(from), Instant.ofEpochSecond(to)),
                      slot -> found.add(slot.contentId()));
              return true;
            });
        assertThat(found)
            .isEqualTo(
                all.stream()
                    .filter(slot -> slot.service().id().equals("s0"))
                    .filter(slot -> slot.stop() > from && slot.start() < to)
                    .map(ProgrammeSlot::contentId)
                    .toList());
      }
    }
  }

  private static void assertHolds(GuideStore store, Map<String, String> model) throws IOException {
    store.read(
        QueryTime.UNKNOWN,
        snapshot -> {
          for (int i = 0; i < 3000; i++) {
            // In this order no neighbour is at hand, so each is found through the index.
            String id = "urn:é:" + i * 997 % 3000;
            assertThat(textOf(snapshot, id)).as(id).isEqualTo(model.getOrDefault(id, ""));
          }
          List<String> listed = new ArrayList<>();
          snapshot.each(FragmentKind.OTHER, held -> listed.add(held.id()));
          assertThat(listed.size())
              .isEqualTo(model.values().stream().filter(text -> !text.isEmpty()).count());
          return true;
        });
  }
}
