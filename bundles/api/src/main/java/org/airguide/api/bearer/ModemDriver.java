package org.airguide.api.bearer;

import java.io.IOException;
import java.util.Collections;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * A tuner or modem that delivers IP, for ATSC 3.0, MBMS or BCMCS. Register one as a service; its
 * ranking breaks ties with other drivers of its bearer.
 */
@ConsumerType
public interface ModemDriver {
  /** What a driver may declare. Airguide asks for nothing else, and the contract checks no more. */
  enum Ability {
    /** It delivers only the flows of {@link Modem#filter}. */
    FILTER,
    /** Airguide may choose its frequency. Without this, the host owns the tuning. */
    TUNE,
    /** It says where it is: in which service areas, or in which subnet. */
    LOCATE
  }

  /** The name that a device's configuration picks it by. */
  String name();

  /** The bearer that it serves: {@code atsc3}, {@code mbms} or {@code bcmcs}. */
  String bearer();

  default Set<Ability> abilities() {
    return Collections.emptySet();
  }

  /**
   * Powers the hardware. At most one modem is open at a time, and only while a flow is wanted. A
   * port's own subtype of {@link Modem} lets that port steer it.
   *
   * @throws WithdrawnException while the host needs the hardware for itself
   * @throws IOException with the cause; another driver is then tried, and this one again later
   */
  Modem open(Modem.Sink sink) throws IOException;
}
