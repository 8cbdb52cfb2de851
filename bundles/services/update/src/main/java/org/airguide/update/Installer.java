package org.airguide.update;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/** What runs releases: our launcher, or else the host. */
public interface Installer {
  /** The folder of the running release, if there is one. */
  Optional<Path> running();

  boolean isOnTrial();

  /** Whether the running release has yet to show its own errors, which are not the next one's. */
  default boolean isStarting() {
    return false;
  }

  /** Why each release has failed on this unit. */
  Map<Long, String> failed();

  /**
   * Takes over the staged folder and starts a trial of it, or tells that it cannot do such a thing.
   */
  boolean tryOut(long release) throws IOException;
}
