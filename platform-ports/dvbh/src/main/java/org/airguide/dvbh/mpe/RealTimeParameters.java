package org.airguide.dvbh.mpe;

/** The real_time_parameters, which take the place of four bytes of the MAC address. */
public final class RealTimeParameters {
  public static final int NO_ADDRESS = 0x3FFFF;
  public static final int TICK_MILLIS = 10;

  private RealTimeParameters() {}

  public static int of(int deltaT, boolean endsTable, boolean endsFrame, int address) {
    return deltaT << 20 | (endsTable ? 1 << 19 : 0) | (endsFrame ? 1 << 18 : 0) | address;
  }

  static int read(byte[] section) {
    return section[8] << 24
        | (section[9] & 0xFF) << 16
        | (section[10] & 0xFF) << 8
        | (section[11] & 0xFF);
  }

  /** The ticks from this section to the next burst, or 0 if there is none. */
  static int deltaT(int word) {
    return word >>> 20;
  }

  static boolean endsTable(int word) {
    return (word & 1 << 19) != 0;
  }

  static boolean endsFrame(int word) {
    return (word & 1 << 18) != 0;
  }

  static int address(int word) {
    return word & NO_ADDRESS;
  }
}
