package org.airguide.atsc3.driver;

import java.io.IOException;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.api.bearer.Modem;
import org.airguide.api.bearer.ModemDriver;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * An open ATSC 3.0 tuner, as a {@link ModemDriver} of the bearer {@code atsc3} gives it. One that
 * the host steers wholly can be a plain {@link Modem}.
 */
@ConsumerType
public interface Atsc3Tuner extends Modem {
  /**
   * Moves to the channel with this centre frequency, without waiting for a lock. It is called only
   * if the driver declares {@link ModemDriver.Ability#TUNE}.
   */
  default void tune(long hertz) throws IOException {
    throw new IOException("this tuner cannot be tuned from here");
  }

  /**
   * The centre frequency in hertz that the host has tuned to, if the driver knows it. The guides of
   * several frequencies are then listed together. Without it, only the last station heard is.
   */
  default OptionalLong tunedTo() {
    return OptionalLong.empty();
  }

  /**
   * Says which physical layer pipes hold the flows that are needed. Until then, and besides these,
   * it decodes those that carry low level signalling. It may deliver others too.
   */
  default void selectPipes(Set<Integer> plpIds) throws IOException {}
}
