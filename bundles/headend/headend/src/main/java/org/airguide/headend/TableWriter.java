package org.airguide.headend;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.VersionRegistry;

/**
 * Writes a guide as tables in a transport stream, where a {@code GuideWriter} makes files for a
 * carousel. A format registers one as a service.
 */
public interface TableWriter {
  /** A transport stream that has a clock of its own. One thread sends, and another may prepare. */
  interface Stream {
    /**
     * Writes one whole edition, and changes nothing that is on air.
     *
     * @return what puts it on air from the next round
     */
    Runnable prepare(Iterable<FragmentGroup> guide, VersionRegistry versions) throws IOException;

    /** Sends each section at least once, with one packet in each write. */
    void sendRound() throws IOException;

    /** When the next packet is due. */
    Instant time();

    /** Sets the clock, as after a hold-up. */
    void resumeAt(Instant time);

    /** What is on air, for the user. */
    String summary();
  }

  String dialect();

  /**
   * The findings that it provokes in the services that {@link GuideFaultInjector} adds for them.
   */
  List<String> faults();

  /**
   * Starts a stream.
   *
   * @param start empty for now, or for the guide's own start if it has nothing near now
   * @param kilobits the stream's rate, or empty for what the guide needs
   * @param warnings hears of what the format cannot carry
   */
  Stream open(
      OutputStream out, Optional<Instant> start, OptionalInt kilobits, Consumer<String> warnings)
      throws IOException;
}
