package org.airguide.api.format;

import java.util.Set;
import org.airguide.api.Subscription;
import org.osgi.annotation.versioning.ConsumerType;

/** A format at work on one multiplex. The port's packet thread calls it, and closes it. */
@ConsumerType
public interface SectionReader extends Subscription {
  /** The PIDs that it needs a tuner to pass. It may be shown others too. */
  Set<Integer> pids();

  /** Takes a section whose CRC, if it has one, is right. It starts the array, which is lent. */
  void section(int pid, byte[] bytes, int length);

  /** Is called between runs of packets, and several times a second while a tuner gives none. */
  default void tick() {}

  /** Whether the multiplex has announced more than has come, so that a tuner should stay on it. */
  default boolean awaitsMore() {
    return false;
  }

  /** Whether the multiplex has shown that it carries this format. */
  default boolean hasGuide() {
    return false;
  }
}
