package org.airguide.dvbh.driver;

import java.io.IOException;
import org.osgi.annotation.versioning.ConsumerType;

/** A kind of tuner. Register one as a service; its ranking breaks ties with other drivers. */
@ConsumerType
public interface TunerDriver {
  /** The name that a device's configuration picks it by. */
  String name();

  /**
   * Powers the tuner, on the channel that it is set up for. At most one is open at a time.
   *
   * @throws IOException with the cause; another driver is then tried, and this one again later
   */
  Tuner open() throws IOException;
}
