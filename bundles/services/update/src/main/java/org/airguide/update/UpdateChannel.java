package org.airguide.update;

import org.airguide.update.tuf.RepositorySource;

/** A source that a unit watches. Its text names it in findings. */
interface UpdateChannel extends RepositorySource, AutoCloseable {
  /** Whether it has something that it had not at the last call. It is asked about once a second. */
  default boolean hasNews() {
    return false;
  }

  /** Forgets what it has collected, since some of that was refused. */
  default void startOver() {}

  @Override
  default void close() {}
}
