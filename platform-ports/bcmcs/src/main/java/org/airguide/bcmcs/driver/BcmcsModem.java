package org.airguide.bcmcs.driver;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.ModemDriver;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * An open modem, as a {@link ModemDriver} of the bearer {@code bcmcs} gives it. It owns the
 * dialogue with the BCMCS controller. One whose flows the host registers can be a plain {@link
 * Modem}.
 *
 * <p>A flow identifier is opaque to Airguide. The methods that ask are called several times a
 * second.
 */
@ConsumerType
public interface BcmcsModem extends Modem {
  /**
   * Says where the controller is, at the start and whenever that changes.
   *
   * @param hosts names and numeric addresses, in the order in which to try them; none if unknown
   */
  default void useControllers(List<String> hosts) throws IOException {}

  /**
   * The flows that the controller has named so far, by identifier. They outrank configured ones.
   */
  default Map<Long, Flow> flows() throws IOException {
    return Collections.emptyMap();
  }

  /**
   * Registers for these flows and no others, without waiting. It is called again in each new
   * subnet, even with the same identifiers.
   */
  void register(Set<Long> flowIds) throws IOException;

  /**
   * Any text that differs from one subnet to the next, or empty while it is in none. It is asked
   * only if the driver declares {@link ModemDriver.Ability#LOCATE}.
   */
  default Optional<String> subnet() throws IOException {
    return Optional.empty();
  }
}
