package org.airguide.api.delivery;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Path;
import org.airguide.api.Subscription;
import org.osgi.annotation.versioning.ProviderType;

/** The service that turns bearers and recordings into objects. Any thread may call it. */
@ProviderType
public interface Receiver {
  /**
   * Receives a session on the bearers present now or later, until the result is closed. A new
   * subscription gets every object that the carousel still repeats, even one that was delivered or
   * declined before. A flow that no bearer can open is a finding.
   */
  Subscription subscribe(SessionRequest request, ObjectListener listener);

  /**
   * Hears the objects of replayed recordings and folders that no subscription of the same listener
   * covers. A recording offers every session from its first packet, announced or not.
   */
  Subscription overhear(ObjectListener listener);

  /**
   * Plays a recording, a folder of saved objects or one saved object, recognised by its content.
   * Nothing is dropped for speed, and it returns when listeners have heard everything.
   *
   * @throws IOException if the source cannot be read, with the cause in its message
   */
  void replay(Path source) throws IOException;

  /** Plays a recording from a stream, such as a pipe, as {@link #replay(Path)} does. */
  void replay(InputStream recording, String name) throws IOException;

  /** Forgets that an object was delivered or declined, so that its next round is offered anew. */
  void askAgain(Session session, BigInteger toi);

  /** Runs a task on the worker, between objects. It never blocks the caller. */
  void execute(Runnable task);

  /** Waits until the worker has dealt with everything queued so far, and listeners are idle. */
  void drain() throws InterruptedException;
}
