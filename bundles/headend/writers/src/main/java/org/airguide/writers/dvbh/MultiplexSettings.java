package org.airguide.writers.dvbh;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.dvbh.si.TimeSliceFecDescriptor;

/** The settings of the PID {@code org.airguide.dvbh.send}. */
public final class MultiplexSettings {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(MultiplexSettings.class, "org.airguide.dvbh.send");

  /** The unit of max_burst_duration, which is more than delta_t is rounded by. */
  static final int STEP_MILLIS = 20;

  final TimeSliceFecDescriptor slicing;
  final int fecColumns;
  final boolean llcSnap;
  final long kilobits;
  final long cycleMillis;
  final int platform;
  final int firstPid;
  final int maxPids;

  /**
   * Each stream's frequency. A stream's id is its place here, from 1, and all of them carry every
   * flow.
   */
  final List<Long> frequencies = new ArrayList<>();

  final int transportStream;

  /**
   * Reads settings.
   *
   * @throws IllegalArgumentException naming the setting that is wrong
   */
  public MultiplexSettings(Map<String, ?> settings) {
    SettingValues values = DECLARED.read(settings, SettingValues.STRICT);
    String rows = values.text("mpeFec");
    fecColumns = values.integer("fecColumns");
    llcSnap = values.flag("llcSnap");
    kilobits = values.number("rate");

    platform = values.integer("platform");
    firstPid = values.integer("firstPid");
    maxPids = values.integer("maxPids");
    frequencies.addAll(values.parseEach("frequencies", Long::valueOf));
    if (frequencies.size() > 16) {
      throw new IllegalArgumentException("frequencies may list 16 at most");
    }
    transportStream = values.integer("transportStream");
    if (transportStream > frequencies.size()) {
      throw new IllegalArgumentException(
          "transportStream must be a whole number from 1 to " + frequencies.size());
    }
    int rowCount = rows.equals("off") ? 1024 : Integer.parseInt(rows);
    boolean sliced = values.flag("timeSlicing");
    boolean fec = !rows.equals("off");
    // The least burst has a datagram and the parity. Twice its time allows for the tables between.
    long leastBurst =
        2
            * 8L
            * (TimeSliceBurst.MAX_DATAGRAM + (fec ? fecColumns * (rowCount + 184L) : 0))
            / kilobits;
    cycleMillis = Math.max(values.number("cycleMillis"), sliced ? leastBurst + 3 * STEP_MILLIS : 0);
    // Every PID's delta_t points at the next cycle's start, so the longest burst counts from there.
    // It must end before the time that its own delta_t gives (EN 301 192 9.5.0, 9.10).
    long burstMillis =
        Math.min(
            TimeSliceFecDescriptor.LONGEST_BURST_MILLIS,
            (cycleMillis / STEP_MILLIS - 1) * STEP_MILLIS);
    slicing = new TimeSliceFecDescriptor(sliced, fec, rowCount, (int) burstMillis);
  }
}
