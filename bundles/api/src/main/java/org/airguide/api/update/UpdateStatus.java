package org.airguide.api.update;

import java.util.Map;
import java.util.OptionalLong;
import org.osgi.annotation.versioning.ProviderType;

/** Which release a unit runs, and what it is doing about another. */
@ProviderType
public interface UpdateStatus {
  /** A step of an update. */
  enum State {
    /** No trusted root has been provisioned, or a setting is wrong. */
    OFF,
    IDLE,
    DOWNLOADING,
    /** A release is whole and verified, and waits for the host. */
    STAGED,
    /** The running release has not been confirmed yet. */
    ON_TRIAL
  }

  State state();

  /** The name that places it in a staged roll-out. It is empty while updates are off. */
  String unit();

  String model();

  /** The number of the running release. One that was never published has 0. */
  long running();

  /** The release that is downloading or staged. */
  OptionalLong candidate();

  /** Why each release failed here, by its number. These are not tried again. */
  Map<Long, String> failed();

  /** What it waits for, or what was last refused, as a phrase for a person. It may be empty. */
  String detail();
}
