package org.airguide.dvbh.send;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.airguide.dvbh.mpe.RowCode;
import org.airguide.dvbh.si.Slicing;
import org.airguide.wire.SettingValues;

/** The settings of the PID {@code org.airguide.dvbh.send}. */
public final class MultiplexSettings {
  public static final int DEFAULT_KILOBITS = 5000;

  final Slicing slicing;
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
    SettingValues values = new SettingValues(settings);
    String rows = values.choice("mpeFec", "1024", "256", "512", "768", "off");
    fecColumns = (int) values.number("fecColumns", RowCode.PARITY, 0, RowCode.PARITY);
    llcSnap = values.flag("llcSnap", false);
    kilobits = values.number("rate", DEFAULT_KILOBITS, 1000, 100_000);
    cycleMillis = values.number("cycleMillis", 1000, 100, 40_000);
    platform = (int) values.number("platform", 0xFFF001, 0, 0xFFFFFF);
    firstPid = (int) values.number("firstPid", 0x200, 0x200, 0x1F00);
    maxPids = (int) values.number("maxPids", 8, 1, 32);
    for (String frequency : values.list("frequencies")) {
      frequencies.add(
          new SettingValues(Collections.singletonMap("frequencies", frequency))
              .number("frequencies", 0, 1_000_000, 4_000_000_000L));
    }
    if (frequencies.isEmpty()) {
      frequencies.add(650_000_000L);
    }
    if (frequencies.size() > 16) {
      throw new IllegalArgumentException("frequencies may list 16 at most");
    }
    transportStream = (int) values.number("transportStream", 1, 1, frequencies.size());
    int rowCount = rows.equals("off") ? 1024 : Integer.parseInt(rows);
    // Twice the frame's own time allows for headers, stuffing and the tables in between.
    int burstMillis = (int) (2 * 8L * RowCode.LENGTH * rowCount / kilobits);
    slicing =
        new Slicing(
            values.flag("timeSlicing", true),
            !rows.equals("off"),
            rowCount,
            Math.max(20, burstMillis));
  }
}
