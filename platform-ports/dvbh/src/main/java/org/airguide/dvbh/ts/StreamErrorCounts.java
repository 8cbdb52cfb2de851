package org.airguide.dvbh.ts;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;

/**
 * Counts what goes wrong with a stream, by kind. A bad signal makes too much of it to report
 * singly.
 */
public final class StreamErrorCounts {
  /** A kind of damage. */
  public enum Kind {
    SYNC("lost-sync", "times the packets had to be found again"),
    ERROR_FLAG("error-flag", "packets that the tuner marked as damaged"),
    BAD_PACKET("bad-packet", "packets with an impossible length or pointer"),
    CONTINUITY("continuity", "jumps of a continuity counter"),
    SCRAMBLED("scrambled", "scrambled packets or sections"),
    CUT_SECTION("cut-section", "sections that were cut short"),
    CRC("bad-crc", "sections with a wrong CRC"),
    BAD_TABLE("bad-table", "tables that could not be read"),
    NOT_IP("not-ip", "MPE sections that hold no IP packet"),
    UNREPAIRED("unrepaired-frame", "MPE-FEC frames that could not be repaired in full"),
    LIMIT(
        "past-limit",
        "packets or sections past the limit of 384 PIDs, 512 tables or 1 MiB of tables");

    @SuppressWarnings("ImmutableEnumChecker") // It is immutable, but not marked so.
    private final FindingCode finding;

    private final String code;
    private final String words;

    Kind(String code, String words) {
      this.code = code;
      this.finding = new FindingCode("dvbh." + code, Severity.WARNING, "");
      this.words = words;
    }

    public String code() {
      return code;
    }
  }

  private final Map<Kind, long[]> counts = new EnumMap<>(Kind.class);

  private long total;

  public StreamErrorCounts() {
    Arrays.stream(Kind.values()).forEach(kind -> counts.put(kind, new long[1]));
  }

  public void count(Kind kind) {
    requireNonNull(counts.get(kind))[0]++;
    total++;
  }

  /** The count of all kinds, which a report does not reset. */
  public long total() {
    return total;
  }

  /** Adds another's counts. */
  void add(StreamErrorCounts other) {
    other.counts.forEach((kind, count) -> requireNonNull(counts.get(kind))[0] += count[0]);
    total += other.total;
  }

  /** The kinds that have occurred since the last report, with their counts. */
  public Map<Kind, Long> counts() {
    Map<Kind, Long> some = new EnumMap<>(Kind.class);
    counts.forEach((kind, count) -> some.put(kind, count[0]));
    some.values().removeIf(count -> count == 0);
    return some;
  }

  /** Gives one finding for each kind, and starts counting anew. */
  public void report(Findings findings, String where) {
    counts()
        .forEach((kind, count) -> findings.report(kind.finding, where, kind.words + ": " + count));
    counts.values().forEach(count -> count[0] = 0);
  }
}
