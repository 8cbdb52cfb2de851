package org.airguide.atsc3;

import java.util.Arrays;
import org.airguide.wire.MalformedException;

/** Tells which RF channel is being heard, by the bsid of its service list. It is for one thread. */
final class BroadcastStream {
  /** Two of the five seconds within which a list is repeated (A/331 6.2). */
  private static final long STALE_MILLIS = 10_000;

  private byte[] list = new byte[0];
  private String bsid = "";
  private String place = "";
  private long heardAt;

  /** Takes the service list that a datagram may hold. */
  void take(Lls packet, String tuned, long now) {
    for (Lls.Table table : packet.tables) {
      try {
        if (table.id == Lls.SLT) {
          bsid = Arrays.equals(list, table.bytes) ? bsid : new ServiceList(table.xml()).bsid;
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
  String bsid(String tuned, long now) {
    return tuned.equals(place) && now - heardAt <= STALE_MILLIS ? bsid : "";
  }
}
