package org.airguide.flute.delivery;

import org.jspecify.annotations.Nullable;

/**
 * Lets the packet thread digest one small object for a busy worker, once it has let go of the lock.
 * The receiver's lock guards it.
 */
public final class DigestHandoff {
  private boolean open;
  private @Nullable Runnable digest;

  /** Says, before a packet is handled, whether its thread could digest an object afterwards. */
  public void begin(boolean hasSpareThread) {
    open = hasSpareThread;
  }

  /** Ends the handling of a packet, and gives what its thread is to do without the lock. */
  public @Nullable Runnable end() {
    Runnable taken = digest;
    open = false;
    digest = null;
    return taken;
  }

  boolean isOpen() {
    return open;
  }

  void hand(Runnable job) {
    open = false;
    digest = job;
  }
}
