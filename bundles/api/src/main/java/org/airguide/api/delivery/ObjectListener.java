package org.airguide.api.delivery;

import java.io.IOException;
import org.osgi.annotation.versioning.ConsumerType;

/** Hears of objects. Every method but {@link #wants} is called on the receiver's one worker. */
@ConsumerType
public interface ObjectListener {
  /**
   * Whether to receive an object that a file table has announced, or that has begun in a session
   * without one. An object that no listener wants is not reassembled. It may be asked on the packet
   * thread, so it must not block.
   */
  default boolean wants(ObjectAddress object) {
    return true;
  }

  /** Takes a whole object, once however often the carousel repeats it. */
  void received(ReceivedObject object) throws IOException;

  /**
   * Tells how far an unfinished object has come, a few times a second at most.
   *
   * @param total its transfer length, or -1 if that is unknown
   */
  default void progressed(ObjectAddress object, long received, long total) {}

  /** Tells that an object was given up. A later round of the carousel may still bring it. */
  default void lost(ObjectAddress object, Loss loss) {}

  /** Shows a new FDT instance as XML. Its TOI is 0. */
  default void fileTable(ReceivedObject table, int instanceId) throws IOException {}

  /** Tells that a recording has given its last object. The next may be of another broadcast. */
  default void recordingEnded() {}

  /** Tells that no more objects wait for now, which is the moment to commit. */
  default void idle() throws IOException {}
}
