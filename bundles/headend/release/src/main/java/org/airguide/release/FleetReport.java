package org.airguide.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.UpdateRefusedException;

/** What a fleet has reported of one release. Only the latest report of each unit counts. */
public final class FleetReport {
  private final long release;
  private final Set<String> confirmed = new HashSet<>();
  private final Map<String, String> failures = new HashMap<>();

  public FleetReport(long release) {
    this.release = release;
  }

  /**
   * Takes a line of {@code mosquitto_sub -v}: a unit's topic, a space and its report. The topic
   * says who reports, since that is what a broker's access rules guard.
   */
  public void add(String line) throws UpdateRefusedException {
    String[] parts = line.split(" ", 2);
    if (parts.length < 2 || !parts[0].matches("airguide/[^/]+/release")) {
      throw CanonicalJson.malformed("it does not start with a topic airguide/UNIT/release");
    }
    CanonicalJson report = CanonicalJson.parse(parts[1].getBytes(UTF_8));
    CanonicalJson failed = report.object("failed");
    boolean runs =
        report.number("running", 0) == release && !report.text("state").equals("on-trial");
    confirmed.remove(parts[0]);
    failures.remove(parts[0]);
    if (failed.has(Long.toString(release))) {
      failures.put(parts[0], failed.text(Long.toString(release)));
    } else if (runs) {
      confirmed.add(parts[0]);
    }
  }

  public int confirmed() {
    return confirmed.size();
  }

  public int reverted() {
    return failures.size();
  }

  /** The cause that most units give, or an empty text. */
  public String commonestCause() {
    return failures.values().stream()
        .collect(Collectors.groupingBy(cause -> cause, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse("");
  }
}
