package org.airguide.api.viewer;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.airguide.api.Subscription;
import org.osgi.annotation.versioning.ProviderType;

/**
 * The service that keeps each viewer's choices. Any thread may call it. A change is on flash when
 * its call returns; if it throws, nothing has changed. A value that is wrong or past a limit is an
 * {@link IllegalArgumentException} that names the cause.
 *
 * <pre>{@code
 * profiles.current().setFavourite(service.key(), true);
 * List<Service> mine = guide.ask(view -> profiles.current().lineup(view).favourites());
 * }</pre>
 */
@ProviderType
public interface Profiles {
  /** The oldest first. There is always one. */
  List<Profile> all();

  /** The one in use, also after a restart. */
  Profile current();

  /** Makes one, with the age limit of the one in use. */
  Profile create(String name) throws IOException;

  /**
   * Puts one in use.
   *
   * @throws PinException if its age limit is less strict; {@link ParentalSettings} may select it
   */
  void select(Profile profile) throws IOException, PinException;

  boolean hasPin();

  /**
   * Checks the PIN. While none is set, any will do.
   *
   * @throws PinException if it is wrong, or too many before it were
   */
  ParentalSettings unlock(String pin) throws IOException, PinException;

  /** How long it is until a PIN may be tried again. It is zero unless several were wrong. */
  Duration pinWait();

  /** Removes the PIN and every age limit, unasked. It is for the host's own way of recovery. */
  void resetParentalSettings() throws IOException;

  /**
   * When the next reminder of any profile fires, as far as the guide tells: when to wake the box.
   */
  Optional<Instant> nextDue();

  /** Runs a task after each change, until the result is closed. The task must not block. */
  Subscription watch(Runnable changed);
}
