package org.airguide.base.port;

import java.util.Dictionary;
import org.airguide.api.Subscription;
import org.airguide.base.concurrent.Ticker;
import org.jspecify.annotations.Nullable;

/** Where a component offers its services: an OSGi framework, or the embedded receiver. */
public interface ServiceRegistry {
  /** Offers a service under the name of its type, until the result is closed. */
  Subscription register(String type, Object service, @Nullable Dictionary<String, ?> properties);

  default <T> Subscription register(Class<T> type, T service) {
    return register(type.getName(), service, null);
  }

  /** Starts a component's timer. A simulation gives the ticks itself. */
  default void start(Ticker ticker) {
    ticker.start();
  }
}
