package org.airguide.flute;

/** Something that a session remembers: an object or an FDT Instance. */
abstract class Tracked extends Chain.Link<Tracked> {
  /** The heap that it takes beside its content. */
  abstract int overhead();

  /** Gives up its data, and leaves its session. */
  abstract void evict(Refusal why);
}
