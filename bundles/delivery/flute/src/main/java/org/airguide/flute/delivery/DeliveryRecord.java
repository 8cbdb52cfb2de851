package org.airguide.flute.delivery;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.flute.assembly.SymbolAssembly;

/**
 * What was delivered of a file that has no Content-MD5, and to whom. When its sender may have
 * started again, the file is received once more, and this tells whether it is news. It is the
 * worker's alone.
 */
public final class DeliveryRecord {
  private List<ObjectListener> served = Collections.emptyList();
  private long checksum = -1;

  /** Those of an audience that have not had this content, and are now taken to have it. */
  List<ObjectListener> unserved(SymbolAssembly whole, List<ObjectListener> audience)
      throws IOException {
    long sum = whole.checksum(whole.resources.chunk);
    if (sum != checksum) {
      checksum = sum;
      served = audience;
      return audience;
    }
    List<ObjectListener> before = served;
    served = SessionListeners.union(before, audience);
    return served.subList(before.size(), served.size());
  }
}
