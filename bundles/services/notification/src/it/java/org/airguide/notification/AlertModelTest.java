package org.airguide.notification;

import static org.airguide.notification.AlertRig.alert;
import static org.airguide.notification.AlertRig.cancel;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.airguide.api.model.Key;
import org.airguide.api.notification.Notification;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A station runs incidents at random, and a receiver loses tables and restarts. After each table
 * that it hears, it must hold just what the station means by it.
 */
class AlertModelTest extends AlertRigTest {
  private static final List<String> WORDS = List.of("Shelter", "All clear", "Evacuate");

  private final List<String> freeIds = new ArrayList<>();
  private final List<Incident> incidents = new ArrayList<>();
  private final Map<Key, Long> revisions = new HashMap<>();
  private final Set<String> read = new HashSet<>();
  private final Map<String, Instant> freeAt = new TreeMap<>();
  private final Set<String> shown = new HashSet<>();
  private Random random;
  private int count;

  /** One chain of alerts. */
  private final class Incident {
    final int number = ++count;
    final Instant expires = rig.now.plusSeconds(900);
    final List<String> ids = new ArrayList<>();

    /** It keeps all its messages on air, or else the latest alone, which refers to the first. */
    final boolean keepsHistory = random.nextBoolean();

    final List<String> earlier = new ArrayList<>();
    String words = "Shelter";
    int priority = random.nextInt(5);
    boolean wakes;
    boolean cancelled;

    /** What the receiver should hold of it. */
    List<String> held = List.of();

    Incident() {
      ids.add(freeIds.remove(0));
    }

    String id() {
      return ids.get(ids.size() - 1);
    }

    String title() {
      return "%d %s %s %d %b".formatted(number, id(), words, priority, wakes);
    }

    String latest() {
      String aea =
          alert(id(), title(), priority, "expires='" + expires + "'", "")
              .replace("WXYZ", (number + ids.size()) % 2 == 0 ? "WXYZ" : "KOTH");
      return ids.size() == 1
          ? aea
          : aea.replace(
              "'alert'", "'update' refAEAId='" + ids.get(keepsHistory ? ids.size() - 2 : 0) + "'");
    }

    void change() {
      switch (random.nextInt(8)) {
        case 0 -> cancelled = true;
        case 1 -> wakes = !wakes;
        case 2 -> priority = random.nextInt(5);
        case 3, 4 -> {
          if (!freeIds.isEmpty()) {
            earlier.add(latest());
            ids.add(freeIds.remove(0));
          }
        }
        default -> words = WORDS.get(random.nextInt(WORDS.size()));
      }
    }

    List<String> onAir() {
      List<String> all = new ArrayList<>(keepsHistory ? earlier : List.of());
      if (keepsHistory || !cancelled) {
        all.add(latest());
      }
      if (cancelled) {
        all.add(cancel(keepsHistory ? id() : ids.get(0)));
      }
      return all;
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 52, 54, 111})
  void itHoldsWhatTheStationMeansAndRaisesEachChangeOnce(long seed) throws IOException {
    random = new Random(seed);
    IntStream.range(0, 16).forEach(i -> freeIds.add("A" + i));
    int raised = 0;
    for (int step = 0; step < 300; step++) {
      rig.pass(1 + random.nextInt(40));
      runStation();
      if (random.nextInt(60) == 0) {
        assertThat(rig.heardAtRestart())
            .hasSameSizeAs(expected())
            .allMatch(line -> line.endsWith("again"));
      }
      if (random.nextInt(4) > 0) {
        raised += hear("seed " + seed + ", step " + step);
      }
      check("seed " + seed + ", step " + step);
    }
    assertThat(raised).isGreaterThan(50);
  }

  private void runStation() {
    for (Incident over : new ArrayList<>(incidents)) {
      if (rig.now.isAfter(over.expires)) {
        incidents.remove(over);
        // An id that was heard only as a reference is taken for its late original, for ten minutes.
        over.ids.forEach(id -> freeAt.put(id, rig.now.plusSeconds(shown.contains(id) ? 0 : 600)));
      }
    }
    freeAt.entrySet().removeIf(id -> !rig.now.isBefore(id.getValue()) && freeIds.add(id.getKey()));
    if (incidents.size() < 4 && !freeIds.isEmpty() && random.nextInt(4) == 0) {
      incidents.add(new Incident());
    }
    incidents.stream()
        .filter(one -> !one.cancelled && random.nextInt(4) == 0)
        .forEach(Incident::change);
  }

  private int hear(String when) {
    List<String> table = new ArrayList<>();
    List<String> news = new ArrayList<>();
    for (Incident incident : incidents) {
      table.addAll(incident.onAir());
      List<String> next = incident.cancelled ? List.of() : List.of(incident.title());
      if (!next.equals(incident.held)) {
        news.addAll(next);
        next.forEach(any -> shown.add(incident.id()));
        next.forEach(read::remove);
      }
      incident.held = next;
    }
    Collections.shuffle(table, random);
    assertThat(rig.table(table.toArray(String[]::new)))
        .filteredOn(line -> !line.matches(".*(REPLACED|CANCELLED)"))
        .as("%s: %s", when, table)
        .containsExactlyInAnyOrderElementsOf(news);
    for (Notification alert : rig.service.alerts()) {
      Long before = revisions.put(alert.key(), alert.revision());
      if (before != null) {
        assertThat(alert.revision() > before)
            .as(when)
            .isEqualTo(news.contains(alert.titles().toString()));
      }
    }
    return news.size();
  }

  private void check(String when) {
    List<Notification> alerts = rig.service.alerts();
    assertThat(rig.inForce()).as(when).containsExactlyInAnyOrderElementsOf(expected());
    assertThat(alerts)
        .extracting(alert -> alert.titles().toString().replaceAll(".* (\\d) \\w+$", "$1"))
        .isSortedAccordingTo(Comparator.reverseOrder());
    for (Notification alert : alerts) {
      String title = alert.titles().toString();
      assertThat(rig.service.inbox().isRead(alert.key())).as(when).isEqualTo(read.contains(title));
      if (random.nextInt(5) == 0) {
        rig.service.inbox().markRead(alert.key());
        read.add(title);
      }
    }
  }

  private List<String> expected() {
    return incidents.stream().flatMap(incident -> incident.held.stream()).toList();
  }
}
