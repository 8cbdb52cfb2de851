package org.airguide.mbms.driver;

import java.io.IOException;
import java.util.Collections;
import java.util.Set;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.ModemDriver;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * An open modem, as a {@link ModemDriver} of the bearer {@code mbms} gives it. One whose bearers
 * the host activates can be a plain {@link Modem}.
 */
@ConsumerType
public interface MbmsModem extends Modem {
  /**
   * Activates these bearers and no others, without waiting for them. A modem that finds the
   * announcement's bearer by itself keeps that one too.
   */
  void activate(Set<Tmgi> bearers) throws IOException;

  /**
   * The service area identities of the cell that it is in, or none while it does not know. It is
   * asked several times a second if the driver declares {@link ModemDriver.Ability#LOCATE}.
   */
  default Set<Integer> serviceAreas() throws IOException {
    return Collections.emptySet();
  }
}
