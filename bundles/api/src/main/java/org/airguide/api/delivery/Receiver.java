package org.airguide.api.delivery;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.function.BiPredicate;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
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
   * Takes a flow's datagrams as they are, such as a system's signalling tables. They then reach no
   * file session. The sink is called on a packet thread, so it must not block.
   *
   * @param live whether to open the flow on the bearers. If not, only what comes anyway is heard,
   *     as in a recording.
   */
  Subscription listen(Flow flow, boolean live, DatagramSink sink);

  /**
   * Shows a sieve the datagrams of every open flow and recording that start as XML or gzip does,
   * and so as no ALC packet, unless they are listened to. It opens nothing. It is called on a
   * packet thread, and answers whether it took the datagram, which then reaches no file session.
   */
  Subscription sift(BiPredicate<Flow, ByteBuffer> sieve);

  /**
   * Takes what signalling says of a ROUTE channel, until the result is closed. It opens nothing. Of
   * two declarations of one channel, the later counts.
   */
  Subscription declare(RouteChannel channel);

  /**
   * Closes every flow until the result is closed, and waits a few seconds at most for tuners and
   * modems to be released. What was half received is kept.
   */
  Subscription suspend();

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

  /** Does the same for one listener, so that the others do not get the object twice. */
  void askAgain(Session session, BigInteger toi, ObjectListener listener);

  /**
   * Keeps the unfinished objects of a live FLUTE session past its close, so that they can be
   * repaired, until the result is closed. It opens nothing.
   */
  Repairable repairable(Session session);

  /** Runs a task on the worker, between objects. It never blocks the caller. */
  void execute(Runnable task);

  /** Waits until the worker has dealt with everything queued so far, and listeners are idle. */
  void drain() throws InterruptedException;
}
