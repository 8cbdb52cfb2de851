package org.airguide.api.viewer;

import java.io.IOException;
import java.util.OptionalInt;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What the PIN allows. It holds for fifteen minutes, or until it is closed or another changes the
 * PIN. After that each change throws {@link PinException}.
 */
@ProviderType
public interface ParentalSettings extends AutoCloseable {
  boolean isOpen();

  /** Sets a PIN of 4 to 12 digits. An empty one removes it, and every age limit. */
  void setPin(String pin) throws IOException, PinException;

  /** Sets or lifts a profile's limit. A PIN must be set first. */
  void setAgeLimit(Profile profile, OptionalInt age) throws IOException, PinException;

  /** Puts any profile in use. */
  void select(Profile profile) throws IOException, PinException;

  /** Deletes a profile that is not in use, with its reminders. */
  void delete(Profile profile) throws IOException, PinException;

  @Override
  void close();
}
