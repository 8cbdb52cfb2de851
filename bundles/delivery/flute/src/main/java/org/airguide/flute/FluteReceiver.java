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
import org.airguide.flute.assembly.AssemblyResources;
import org.airguide.flute.assembly.WorkerQueue;
import org.airguide.flute.object.ReceiverTime;
import org.airguide.flute.packet.AlcPacket;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.packet.ObjectKey;
import org.airguide.flute.route.RepairFlows;
import org.airguide.flute.session.AlcSession;
import org.airguide.flute.session.SessionServices;
import org.airguide.flute.session.SessionTable;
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

  private final AssemblyResources resources;
  private final SessionServices services;
  private final RepairFlows repairs;
  private final SessionTable sessions;
  private final Consumer<Instant> senderTime;
  private final AlcPacket packet = new AlcPacket();
  private final Queue<Runnable> requests = new ConcurrentLinkedQueue<>();

  private long lastSenderTime;
  private long tickMillis;
  private long trimMillis;
  private long otherDatagrams;

  private boolean closed;

  private FluteReceiver(Builder builder) {
    resources =
        new AssemblyResources(
            builder.limits, builder.findings, builder.spool, builder.worker, builder.schemes);
    services =
        new SessionServices(
            resources, builder.spool, new ReceiverTime(builder.clock), builder.asSent);
    sessions = new SessionTable(services);
    repairs = new RepairFlows(services, sessions);
    senderTime = builder.senderTime;
    services.checkpoints.load();
  }

  /** Starts describing a receiver that reports to {@code findings}. */
  public static Builder builder(Findings findings) {
    return new Builder(findings);
  }

  /** Receives a session, live or recorded, as {@link Receiver#subscribe} does. */
  public Subscription subscribe(SessionRequest request, ObjectListener listener) {
    return services.subscriptions.add(request, listener);
  }

  /** Receives every session of a recording, as {@link Receiver#overhear} does. */
  public Subscription overhear(ObjectListener listener) {
    return services.subscriptions.add(null, listener);
  }

  /** Shows the packets of the sessions that are received, and what becomes of them. */
  public Subscription watch(SignalListener listener) {
    return services.reporter.add(listener);
  }

  /** Takes what signalling says of a ROUTE channel, as {@link Receiver#declare} does. */
  public Subscription declare(RouteChannel channel) {
    return services.subscriptions.declare(channel);
  }

  /** Lets an object's next round be offered anew, as {@link Receiver#askAgain} does. */
  public void askAgain(Session session, BigInteger toi) {
    offerAgain(session, toi, null);
  }

  /** Does the same for one listener alone. */
  public void askAgain(Session session, BigInteger toi, ObjectListener listener) {
    offerAgain(session, toi, listener);
  }

  private void offerAgain(Session session, BigInteger toi, @Nullable ObjectListener listener) {
    requests.add(
        () ->
            sessions.forEach(
                open -> {
                  if (session.includes(open.id)) {
                    open.askAgain(ObjectKey.of(toi), listener);
                  }
                }));
  }

  /** Opens a session's unfinished objects to repair, as {@link Receiver#repairable} does. */
  public Repairable repairable(Session session) {
    Subscription open = services.subscriptions.repair(session);
    return new Repairable() {
      @Override
      public List<Unfinished> unfinished() {
        List<Unfinished> found = new ArrayList<>();
        synchronized (resources.lock) {
          catchUp();
          sessions.forEach(each -> each.addUnfinished(session, found));
        }
        return found;
      }

      @Override
      public void close() {
        open.close();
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
    synchronized (resources.lock) {
      long before = services.time.epochSecond();
      long passed = services.time.advance(elapsedMillis, timeOfDay);
      if (services.time.epochSecond() < before) {
        sessions.forEach(AlcSession::doubtTables);
      }
      resources.storage.age(passed);
      services.checkpoints.age(passed);
      catchUp();
      if (Math.abs(elapsedMillis - tickMillis) >= TICK_MILLIS) {
        tickMillis = elapsedMillis;
        sessions.forEach(AlcSession::tick);
      }
      if (Math.abs(elapsedMillis - trimMillis) >= TRIM_MILLIS) {
        trimMillis = elapsedMillis;
        resources.trim();
      }
    }
    resources.queue.runInline();
  }

  /**
   * Closes the sessions of a recording: whole objects that no FDT described are delivered, and
   * unfinished ones are reported lost. With a worker, let it catch up first.
   */
  public void endRecording() {
    synchronized (resources.lock) {
      catchUp();
      sessions.removeIf(
          session -> {
            if (session.recorded) {
              session.close("the recording ended");
            }
            return session.recorded;
          });
      repairs.dropIf(object -> object.recorded);
      if (otherDatagrams > 0) {
        resources.findings.report(
            FluteFinding.OTHER_TRAFFIC, "recording", otherDatagrams + " datagrams are not ALC");
        otherDatagrams = 0;
      }
    }
    resources.queue.runInline();
  }

  /**
   * Stops receiving, and saves half-received files to a durable spool. With a worker, let it finish
   * before closing the spool.
   */
  @Override
  public void close() {
    synchronized (resources.lock) {
      closed = true;
      sessions.removeIf(session -> true);
      repairs.dropIf(object -> true);
    }
    resources.queue.runInline();
  }

  private void accept(Flow flow, ByteBuffer payload, boolean recorded) {
    int position = payload.position();
    Runnable digest;
    synchronized (resources.lock) {
      WorkerQueue queue = resources.queue;
      if (queue.isFull() || (resources.storage.isTight() && queue.pending() > 0)) {
        queue.yieldToWorker();
      }
      if (closed) {
        return;
      }
      catchUp();
      try {
        services.handoff.begin(queue.hasWorker() && !recorded);
        packet.read(payload);
        dispatch(flow, recorded);
      } catch (MalformedException e) {
        if (sessions.isSubscribed(flow)) {
          resources.findings.report(
              FluteFinding.HEADER, flow.toString(), String.valueOf(e.getMessage()));
        } else if (recorded) {
          otherDatagrams++;
        }
      } finally {
        payload.position(position);
        digest = services.handoff.end();
      }
    }
    if (digest != null) {
      digest.run();
    }
    resources.queue.runInline();
  }

  private void dispatch(Flow flow, boolean recorded) {
    LctHeader header = packet.header;
    if (!header.sourcePacket
        && header.instanceId == LctHeader.ABSENT
        && repairs.isActive()
        && !sessions.isFlute(flow, header.tsi, recorded)
        && repairs.acceptRepair(flow, packet, recorded)) {
      if (services.reporter.isWatched()) {
        services.reporter.showRepair(Session.of(flow, header.tsi), packet);
      }
      services.limiter.enforceLimit();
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
    if (services.reporter.isWatched()) {
      services.reporter.show(session.id, session.descriptionOf(header.toiLow), packet);
    }
    session.accept(packet);
    if (header.sourcePacket) {
      repairs.acceptSource(session, packet);
    }
    services.limiter.enforceLimit();
  }

  private void catchUp() {
    if (sessions.refresh()) {
      repairs.declare(services.subscriptions.channels());
    }
    for (Runnable request = requests.poll(); request != null; request = requests.poll()) {
      request.run();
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
