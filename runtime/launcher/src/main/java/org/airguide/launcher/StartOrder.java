package org.airguide.launcher;

import java.util.ArrayList;
import java.util.List;
import org.osgi.framework.Bundle;

/**
 * Lets the kept guide answer before the rest has started. A bundle whose header {@code
 * Airguide-Start-After} names a later bundle is started straight after that one.
 */
final class StartOrder {
  private static final String HEADER = "Airguide-Start-After";

  private StartOrder() {}

  /** The new order, as far as it differs from the given one. */
  static List<Bundle> upToLastMoved(List<Bundle> bundles) {
    List<Bundle> order = new ArrayList<>(bundles);
    int end = 0;
    // From the back, so that those which follow the same bundle keep their order.
    for (int from = order.size() - 1; from >= 0; from--) {
      String name = order.get(from).getHeaders("").get(HEADER);
      for (int to = from + 1; name != null && to < order.size(); to++) {
        if (name.equals(order.get(to).getSymbolicName())) {
          order.add(to, order.remove(from));
          end = Math.max(end, to + 1);
          break;
        }
      }
    }
    return order.subList(0, end);
  }
}
