package org.airguide.writers.dvbh;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.dvbh.mpe.MpeFecCode;
import org.airguide.dvbh.si.TimeSliceFecDescriptor;

/** The settings of the PID {@code org.airguide.dvbh.send}. */
public final class MultiplexSettings {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(MultiplexSettings.class, "org.airguide.dvbh.send");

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
    cycleMillis = values.number("cycleMillis");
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
    // Twice the frame's own time allows for headers, stuffing and the tables in between.
    int burstMillis = (int) (2 * 8L * MpeFecCode.LENGTH * rowCount / kilobits);
    slicing =
        new TimeSliceFecDescriptor(
            values.flag("timeSlicing"), !rows.equals("off"), rowCount, Math.max(20, burstMillis));
  }
}
