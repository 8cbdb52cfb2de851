package org.airguide.atsc3.signalling;

import java.time.Instant;
import java.util.Arrays;
import java.util.function.Consumer;
import org.airguide.api.finding.Findings;
import org.airguide.atsc3.AtscFinding;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;

/** Turns the time in a frame's preamble, which is TAI, into UTC by SystemTime (A/331 6.4). */
public final class PhysicalLayerTime {
  /** TAI less UTC since 2017. It serves until a SystemTime table comes. */
  private static final long USUAL_UTC_OFFSET = 37;

  /** 2016, before any ATSC 3.0 station. An earlier time is that of an exciter with no reference. */
  private static final long EARLIEST_SECONDS = 1_451_606_400;

  private final Consumer<Instant> times;
  private final Findings findings;
  private byte[] table = new byte[0];
  private boolean wasUnset;

  /** The seconds to add to the 32 bits that the preamble has. */
  private long correction = -USUAL_UTC_OFFSET;

  /** Takes who is given each reading, in UTC. */
  public PhysicalLayerTime(Consumer<Instant> times, Findings findings) {
    this.times = times;
    this.findings = findings;
  }

  /** Takes a reading from the driver. */
  public synchronized void heard(long seconds, int nanos) {
    long utc = (seconds & 0xFFFF_FFFFL) + correction;
    boolean unset = utc < EARLIEST_SECONDS;
    if (!unset) {
      times.accept(Instant.ofEpochSecond(utc, nanos));
    } else if (!wasUnset) {
      findings.report(
          AtscFinding.TIME,
          "the physical layer",
          "left out: its time is " + Instant.ofEpochSecond(utc));
    }
    wasUnset = unset;
  }

  /** Takes a SystemTime table. One that cannot be read leaves the last in force. */
  synchronized void take(LlsDatagram.Table systemTime) throws MalformedException {
    if (Arrays.equals(table, systemTime.bytes)) {
      return;
    }
    table = systemTime.bytes;
    LenientElement root = new LenientElement(systemTime.xml());
    long offset = root.number("currentUtcOffset").orElse(-1);
    long prepend = root.number("ptpPrepend").orElse(0);
    if (!root.is("SystemTime") || offset < 0 || offset > Short.MAX_VALUE || prepend > 0xFFFF) {
      throw new MalformedException("it is no SystemTime with a currentUtcOffset");
    }
    correction = (prepend << 32) - offset;
  }
}
