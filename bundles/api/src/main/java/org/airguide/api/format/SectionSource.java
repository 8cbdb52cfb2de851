package org.airguide.api.format;

import java.time.Instant;
import java.util.OptionalLong;
import org.osgi.annotation.versioning.ConsumerType;

/** The multiplex that a {@link SectionReader} hears. It is for the packet thread. */
@ConsumerType
public interface SectionSource {
  /** The tuner or the recording, for findings. */
  String name();

  /** Whether it is a recording, which waits for its reader. A tuner does not. */
  boolean isRecording();

  /** The frequency in hertz, if the port itself has tuned to it. */
  default OptionalLong frequency() {
    return OptionalLong.empty();
  }

  /**
   * How many multiplexes the tuner has to finish with, this one too, before it has been on each
   * once.
   */
  default int unvisited() {
    return 0;
  }

  /** The time since it began. A recording goes by its PCR, or else by its time tables. */
  long elapsedMillis();

  /** By how much an interval of {@link #elapsedMillis} may be off. With no clock it is 2^31-1. */
  long resolutionMillis();

  /** A count that rises whenever a packet or a section is found to be damaged or lost. */
  default long faults() {
    return 0;
  }

  /** Passes on the time of day that a table gives. */
  void time(Instant time);

  /** Tells that {@link SectionReader#pids} has changed. */
  default void pidsChanged() {}
}
