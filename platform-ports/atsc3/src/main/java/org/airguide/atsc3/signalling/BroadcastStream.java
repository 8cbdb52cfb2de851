package org.airguide.atsc3.signalling;

import java.util.Arrays;
import org.airguide.base.bytes.MalformedException;

/** Tells which RF channel is being heard, by the bsid of its service list. It is for one thread. */
public final class BroadcastStream {
  /** Two of the five seconds within which a list is repeated (A/331 6.2). */
  private static final long STALE_MILLIS = 10_000;

  private byte[] list = new byte[0];
  private String bsid = "";
  private String place = "";
  private long heardAt;

  /** Takes the service list that a datagram may hold. */
  public void take(LlsDatagram packet, String tuned, long now) {
    for (LlsDatagram.Table table : packet.tables) {
      try {
        if (table.id == LlsDatagram.SLT) {
          bsid = Arrays.equals(list, table.bytes) ? bsid : new ServiceListTable(table.xml()).bsid;
          list = table.bytes;
          place = tuned;
          heardAt = now;
        }
      } catch (MalformedException reportedByTheGuideFinder) {
        // The last list stands.
      }
    }
  }

  /** It is empty after a retuning or a silence, until a list comes. */
  public String bsid(String tuned, long now) {
    return tuned.equals(place) && now - heardAt <= STALE_MILLIS ? bsid : "";
  }
}
