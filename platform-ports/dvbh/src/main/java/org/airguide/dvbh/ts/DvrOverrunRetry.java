package org.airguide.dvbh.ts;

import java.io.IOException;

/**
 * Reads on after the overrun of a Linux {@code dvr} device, which fails one read with EOVERFLOW.
 * Java gives no error number, so any failure counts as one until three come in a row.
 */
public final class DvrOverrunRetry {
  /** One read. */
  public interface Read {
    int run() throws IOException;
  }

  private int inRow;

  /** Gives 0 for an overrun. The continuity counters show what it cost. */
  public int read(Read read) throws IOException {
    try {
      int count = read.run();
      inRow = 0;
      return count;
    } catch (IOException e) {
      if (!e.getClass().equals(IOException.class) || ++inRow >= 3) {
        throw e;
      }
      return 0;
    }
  }
}
