package org.airguide.xmltv;

import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.Optional;
import org.airguide.api.guide.Programme;
import org.airguide.xmltv.PreviousXmltvFile.Listing;
import org.airguide.xmltv.PreviousXmltvFile.Listings;

/**
 * Writes a channel's old programmes into the gaps between its new ones. Both come in order of start
 * and stop.
 */
final class ChannelMerge {
  private final Listings old;
  private final Writer out;
  private Instant lastStart = Instant.MIN;
  private Instant latestStop = Instant.MIN;

  ChannelMerge(Listings old, Writer out) {
    this.old = old;
    this.out = out;
  }

  /**
   * Writes what fits before a new programme. If its description has not arrived, this gives the old
   * one that has its times, to stand in for it.
   */
  Optional<String> advanceTo(Programme fresh) throws IOException {
    Listing next = old.peek();
    while (next != null && isBefore(next, fresh)) {
      if (next.start.isBefore(fresh.start()) && !next.stop.isAfter(fresh.start())) {
        writeUnlessTaken(next);
      }
      next = old.advance();
    }
    lastStart = fresh.start();
    latestStop = fresh.stop().isAfter(latestStop) ? fresh.stop() : latestStop;
    return Optional.ofNullable(next)
        .filter(one -> one.start.equals(fresh.start()) && one.stop.equals(fresh.stop()))
        .filter(one -> !fresh.content().isPresent())
        .map(one -> PreviousXmltvFile.text(one.element));
  }

  /** Writes what follows the last new programme. */
  void finish() throws IOException {
    for (Listing next = old.peek(); next != null; next = old.advance()) {
      writeUnlessTaken(next);
    }
  }

  private void writeUnlessTaken(Listing one) throws IOException {
    if (!one.start.equals(lastStart) && !latestStop.isAfter(one.start)) {
      out.write(PreviousXmltvFile.text(one.element));
    }
  }

  private static boolean isBefore(Listing one, Programme fresh) {
    return one.start.equals(fresh.start())
        ? one.stop.isBefore(fresh.stop())
        : one.start.isBefore(fresh.start());
  }
}
