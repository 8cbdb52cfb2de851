package org.airguide.flute;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Gathers the data of one unfinished object, in the way of its protocol. */
interface Collector {
  void accept(Packet packet);

  /** Uses what a description adds. */
  void describe(Description description);

  /** Its symbols, or null while they are not laid out. A whole object always has them. */
  @Nullable Assembly assembly();

  boolean hasData();

  /** Whether a packet is of other content than the data at hand. */
  boolean isContradictedBy(Packet packet) throws IOException;

  /** The bytes at hand, or -1 if nothing can be said of them yet. */
  long receivedBytes();

  /** The transfer length, or -1 while it is unknown. */
  long length();

  /** The heap that it takes beside its content. */
  int overhead();

  /** Whether the coding of its last packet could not be used. */
  default boolean isRefused() {
    return false;
  }

  /** Whether it holds packets that wait for their coding. */
  default boolean hasBacklog() {
    return false;
  }

  default void tick() {}

  /** Lets go of the data, which a checkpoint may keep. */
  default void suspend() {
    drop();
  }

  void drop();
}
