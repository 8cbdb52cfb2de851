package org.airguide.flute;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Repairable;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.delivery.SignalListener;
import org.airguide.api.delivery.Unfinished;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.lct.LctHeader;
import org.airguide.base.time.NtpTime;
import org.airguide.fec.FecScheme;
import org.airguide.fec.FecSchemes;
import org.airguide.flute.object.ObjectDelivery;
import org.airguide.flute.object.ObjectTransfer;
import org.airguide.flute.session.AlcPacket;
import org.airguide.flute.session.AlcSession;
import org.airguide.flute.session.FluteFinding;
import org.airguide.flute.session.ObjectKey;
import org.airguide.flute.session.ReceiverState;
import org.airguide.flute.session.SessionSubscription;
import org.airguide.flute.session.SessionTable;
import org.airguide.flute.session.WorkerQueue;
import org.jspecify.annotations.Nullable;

/**
 * Turns the datagrams of ALC, FLUTE and ROUTE sessions into whole, verified objects. Any thread may
 * call it, and so may its listeners, except from {@link ObjectListener#wants}.
 *
 * <pre>{@code
 * FluteReceiver receiver = FluteReceiver.builder(findings).build();
 * receiver.subscribe(SessionRequest.flute(Session.anyOn(flow)), object -> save(object.open()));
 * while (running) {
 *   receiver.accept(flow, nextDatagram());
 *   receiver.advance(System.nanoTime() / 1_000_000, Optional.of(Instant.now()));
 * }
 * }</pre>
 *
 * <p>It never calls {@link ObjectListener#idle}, which is for whoever owns the worker.
 */
public final class FluteReceiver implements DatagramSink, AutoCloseable {
  private static final long TICK_MILLIS = 250;
  private static final long TRIM_MILLIS = 5000;

  private final ReceiverState state;
  private final SessionTable sessions;
  private final Consumer<Instant> senderTime;
  private final AlcPacket packet = new AlcPacket();
  private final Queue<Runnable> requests = new ConcurrentLinkedQueue<>();
  private final Object subscribing = new Object();
  private long lastSerial;
  private long lastSenderTime;
  private long tickMillis;
  private long trimMillis;
  private long otherDatagrams;
  private boolean told;
  private boolean closed;

  private FluteReceiver(Builder builder) {
    state =
        new ReceiverState(
            builder.limits, builder.findings, builder.spool, builder.worker, builder.schemes);
    sessions = new SessionTable(state);
    senderTime = builder.senderTime;
    state.asSent = builder.asSent;
    if (builder.clock != null) {
      state.roundClock = builder.clock;
    }
    state.checkpoints.load();
  }

  /** Starts describing a receiver that reports to {@code findings}. */
  public static Builder builder(Findings findings) {
    return new Builder(findings);
  }

  /** Receives a session, live or recorded, as {@link Receiver#subscribe} does. */
  public Subscription subscribe(SessionRequest request, ObjectListener listener) {
    return register(request, listener);
  }

  /** Receives every session of a recording, as {@link Receiver#overhear} does. */
  public Subscription overhear(ObjectListener listener) {
    return register(null, listener);
  }

  /** Shows the packets of the sessions that are received, and what becomes of them. */
  public Subscription watch(SignalListener listener) {
    state.reporter.listeners.add(listener);
    return () -> state.reporter.listeners.remove(listener);
  }

  /** Takes what signalling says of a ROUTE channel, as {@link Receiver#declare} does. */
  public Subscription declare(RouteChannel channel) {
    changeChannels(all -> all.add(channel));
    return () -> changeChannels(all -> all.remove(channel));
  }

  /** Lets an object's next round be offered anew, as {@link Receiver#askAgain} does. */
  public void askAgain(Session session, BigInteger toi) {
    withTransfer(session, toi, ObjectTransfer::askAgain);
  }

  /** Does the same for one listener alone. */
  public void askAgain(Session session, BigInteger toi, ObjectListener listener) {
    withTransfer(session, toi, transfer -> transfer.askAgain(listener));
  }

  private void withTransfer(Session session, BigInteger toi, Consumer<ObjectTransfer> action) {
    requests.add(
        () ->
            sessions.forEach(
                open -> {
                  if (session.includes(open.id)) {
                    open.withTransfer(ObjectKey.of(toi), action);
                  }
                }));
  }

  /** Opens a session's unfinished objects to repair, as {@link Receiver#repairable} does. */
  public Repairable repairable(Session session) {
    state.repairable.add(session);
    AtomicBoolean open = new AtomicBoolean(true);
    return new Repairable() {
      @Override
      public List<Unfinished> unfinished() {
        List<Unfinished> found = new ArrayList<>();
        synchronized (state.lock) {
          catchUp();
          sessions.forEach(each -> each.addUnfinished(session, found));
        }
        return found;
      }

      @Override
      public void close() {
        if (open.getAndSet(false)) {
          state.repairable.remove(session);
        }
      }
    };
  }

  /** Takes a live datagram. The buffer is as it was when this returns. */
  @Override
  public void accept(Flow flow, ByteBuffer payload) {
    accept(flow, payload, false);
  }

  /** Takes a datagram of a recording. Recorded sessions are kept apart from live ones. */
  public void acceptRecorded(Flow flow, ByteBuffer payload) {
    accept(flow, payload, true);
  }

  /**
   * Tells it the time. Call it a few times a second, or more: expiry, progress and checkpoints
   * happen here.
   *
   * @param elapsedMillis a clock that never goes back
   * @param timeOfDay empty while it is unknown, in which case no FDT expires
   */
  public void advance(long elapsedMillis, Optional<Instant> timeOfDay) {
    synchronized (state.lock) {
      long epochSecond =
          timeOfDay.isPresent() ? timeOfDay.get().getEpochSecond() : ReceiverState.UNKNOWN;
      if (epochSecond < state.epochSecond) {
        sessions.forEach(AlcSession::doubtTables);
      }
      state.epochSecond = epochSecond;
      long passed = told ? Math.max(0, elapsedMillis - state.elapsedMillis) : 0;
      state.storage.age(passed);
      state.checkpoints.age(passed);
      told = true;
      state.elapsedMillis = elapsedMillis;
      catchUp();
      if (Math.abs(elapsedMillis - tickMillis) >= TICK_MILLIS) {
        tickMillis = elapsedMillis;
        sessions.forEach(AlcSession::tick);
      }
      if (Math.abs(elapsedMillis - trimMillis) >= TRIM_MILLIS) {
        trimMillis = elapsedMillis;
        state.trim();
      }
    }
    state.queue.runInline();
  }

  /**
   * Closes the sessions of a recording: whole objects that no FDT described are delivered, and
   * unfinished ones are reported lost. With a worker, let it catch up first.
   */
  public void endRecording() {
    synchronized (state.lock) {
      catchUp();
      sessions.removeIf(
          session -> {
            if (session.recorded) {
              session.close("the recording ended");
            }
            return session.recorded;
          });
      sessions.repairs.dropIf(object -> object.recorded);
      if (otherDatagrams > 0) {
        state.findings.report(
            FluteFinding.OTHER_TRAFFIC, "recording", otherDatagrams + " datagrams are not ALC");
        otherDatagrams = 0;
      }
    }
    state.queue.runInline();
  }

  /**
   * Stops receiving, and saves half-received files to a durable spool. With a worker, let it finish
   * before closing the spool.
   */
  @Override
  public void close() {
    synchronized (state.lock) {
      closed = true;
      sessions.removeIf(session -> true);
      sessions.repairs.dropIf(object -> true);
    }
    state.queue.runInline();
  }

  private void accept(Flow flow, ByteBuffer payload, boolean recorded) {
    int position = payload.position();
    ObjectDelivery toDigest;
    synchronized (state.lock) {
      WorkerQueue queue = state.queue;
      if (queue.isFull() || (state.storage.isTight() && queue.pending() > 0)) {
        queue.yieldToWorker();
      }
      if (closed) {
        return;
      }
      catchUp();
      try {
        state.hasSpareThread = queue.hasWorker() && !recorded;
        packet.read(payload);
        dispatch(flow, recorded);
      } catch (MalformedException e) {
        if (sessions.isSubscribed(flow)) {
          state.findings.report(
              FluteFinding.HEADER, flow.toString(), String.valueOf(e.getMessage()));
        } else if (recorded) {
          otherDatagrams++;
        }
      } finally {
        payload.position(position);
        state.hasSpareThread = false;
      }
      toDigest = state.toDigest;
      state.toDigest = null;
    }
    if (toDigest != null) {
      toDigest.digestAndQueue();
    }
    state.queue.runInline();
  }

  private void dispatch(Flow flow, boolean recorded) {
    LctHeader header = packet.header;
    if (!header.sourcePacket
        && header.instanceId == LctHeader.ABSENT
        && sessions.repairs.isActive()
        && !sessions.isFlute(flow, header.tsi, recorded)
        && sessions.repairs.acceptRepair(flow, packet, recorded)) {
      if (state.reporter.isWatched()) {
        state.reporter.show(Session.of(flow, header.tsi), null, packet);
      }
      state.limiter.enforceLimit();
      return;
    }
    AlcSession session = sessions.find(flow, header.tsi, recorded, header.sourcePacket);
    if (session == null) {
      return;
    }
    if (header.senderTime != LctHeader.ABSENT && header.senderTime != lastSenderTime && !recorded) {
      lastSenderTime = header.senderTime;
      senderTime.accept(NtpTime.toInstant(header.senderTime));
    }
    if (state.reporter.isWatched()) {
      state.reporter.show(session.id, session, packet);
    }
    session.accept(packet);
    if (header.sourcePacket) {
      sessions.repairs.acceptSource(session, packet);
    }
    state.limiter.enforceLimit();
  }

  private void changeChannels(Consumer<List<RouteChannel>> change) {
    synchronized (subscribing) {
      List<RouteChannel> all = new ArrayList<>(state.channels);
      change.accept(all);
      state.channels = all;
    }
  }

  private void catchUp() {
    sessions.refresh();
    for (Runnable request = requests.poll(); request != null; request = requests.poll()) {
      request.run();
    }
  }

  /** It takes no lock that a packet holds, since {@code wants} may wait for the caller's own. */
  private Subscription register(@Nullable SessionRequest request, ObjectListener listener) {
    synchronized (subscribing) {
      SessionSubscription subscription = new SessionSubscription(++lastSerial, request, listener);
      List<SessionSubscription> more = new ArrayList<>(state.subscriptions);
      more.add(subscription);
      state.subscriptions = more;
      return () -> {
        synchronized (subscribing) {
          List<SessionSubscription> fewer = new ArrayList<>(state.subscriptions);
          fewer.remove(subscription);
          state.subscriptions = fewer;
        }
      };
    }
  }

  /** A receiver's surroundings. */
  public static final class Builder {
    private final Findings findings;
    private Limits limits = Limits.DEFAULT;
    private @Nullable Spool spool;
    private @Nullable Executor worker;
    private IntFunction<Optional<FecScheme>> schemes;
    private Consumer<Instant> senderTime = time -> {};
    private @Nullable LongSupplier clock;
    private boolean asSent;

    private Builder(Findings findings) {
      this.findings = findings;
      Map<Integer, FecScheme> own = new HashMap<>();
      FecSchemes.all().forEach(scheme -> own.put(scheme.encodingId(), scheme));
      this.schemes = id -> Optional.ofNullable(own.get(id));
    }

    public Builder limits(Limits limits) {
      this.limits = limits;
      return this;
    }

    /** Where to put what does not fit in memory. Without one, that is refused. */
    public Builder spool(Spool spool) {
      this.spool = spool;
      return this;
    }

    /**
     * Who decodes FEC, checks objects and calls listeners. It must accept every task at once, and
     * run them in order on one other thread. Without one, each call does that work before it
     * returns.
     */
    public Builder worker(Executor worker) {
      this.worker = worker;
      return this;
    }

    /** Finds a scheme by its FEC Encoding ID. The default is {@link FecSchemes#all}. */
    public Builder schemes(IntFunction<Optional<FecScheme>> schemes) {
      this.schemes = schemes;
      return this;
    }

    /** Hears each new reading of a live sender's clock (EXT_TIME), on the packet thread. */
    public Builder senderTime(Consumer<Instant> listener) {
      this.senderTime = listener;
      return this;
    }

    /** Times a carousel's rounds more finely than {@link #advance} does, on the same clock. */
    public Builder clock(LongSupplier elapsedMillis) {
      this.clock = elapsedMillis;
      return this;
    }

    /** Whether to deliver objects as they were sent: still compressed, and in their packages. */
    public Builder asSent(boolean raw) {
      this.asSent = raw;
      return this;
    }

    public FluteReceiver build() {
      return new FluteReceiver(this);
    }
  }
}
