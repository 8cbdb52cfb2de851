package org.airguide.dvbh.driver;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.Set;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * An open tuner. Airguide calls {@link #read} on one thread, and the other methods on others, while
 * a read may be waiting. It brings those threads itself. If any method throws, the tuner is closed.
 */
@ConsumerType
public interface Tuner extends Closeable {
  /**
   * Waits for bytes of the transport stream. They need not end on a packet, and packets may have
   * 188, 192 or 204 bytes. Without a signal it just waits.
   *
   * @return how many bytes were put at the start of the array, or -1 if there will never be more
   */
  int read(byte[] into) throws IOException;

  /** Says which PIDs are needed from now on, and ends any sleep. A tuner may deliver others too. */
  default void filter(Set<Integer> pids) throws IOException {}

  /**
   * Moves to another channel, without waiting for a lock. The filter stays as it is.
   *
   * @return false if this tuner cannot be tuned from here
   */
  default boolean tune(Channel channel) throws IOException {
    return false;
  }

  /**
   * Tells that nothing is needed for this long, and returns at once. The tuner may power down, but
   * must deliver again by then, so it allows for its own time to lock.
   */
  default void sleep(Duration time) throws IOException {}

  /** Releases the tuner, and makes a waiting read return or throw. Closing twice is harmless. */
  @Override
  void close() throws IOException;
}
