package org.airguide.receiver;

import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiPredicate;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Repairable;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.delivery.SignalListener;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoRunnable;
import org.airguide.fec.FecScheme;
import org.airguide.fec.FecSchemes;
import org.airguide.flute.FluteReceiver;
import org.airguide.flute.FolderSpool;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.condition.Condition;

/**
 * The receiver, which runs without a framework too.
 *
 * <pre>{@code
 * try (CarouselReceiver receiver = new CarouselReceiver(ReceiverSettings.DEFAULT, clocks, findings)) {
 *   receiver.addFormat(pcap);
 *   receiver.overhear(listener);
 *   receiver.replay(path);
 * }
 * }</pre>
 */
@Component(service = Receiver.class, configurationPid = "org.airguide.receiver", immediate = true)
public class CarouselReceiver implements Receiver, AutoCloseable {
  private final ReceiverClocks clocks;
  private final Findings findings;
  private final FolderSpool spool;
  private final ReceiverWorker worker;
  private final FluteReceiver core;
  private final OpenFlows flows;
  private final SignalWatch signal;
  private final ObjectListeners listeners;
  private final List<RecordingFormat> formats = new CopyOnWriteArrayList<>();
  private final List<FecScheme> schemes = new CopyOnWriteArrayList<>(FecSchemes.all());
  private final DatagramTaps taps;
  private final Map<SignalListener, Subscription> watches = new ConcurrentHashMap<>();
  private final Object replayTurn = new Object();
  private volatile @Nullable Subscription untilStarted;
  private volatile boolean replaying;
  private volatile boolean followedRecording;
  private volatile boolean closed;

  /** New settings restart it. */
  @Activate
  public CarouselReceiver(
      Map<String, Object> settings,
      @Reference ReceiverClocks clocks,
      @Reference Findings findings) {
    this(ReceiverSettings.from(settings, findings), clocks, findings);
  }

  /** Starts a receiver, whose worker runs until it is closed. */
  public CarouselReceiver(ReceiverSettings settings, ReceiverClocks clocks, Findings findings) {
    this.clocks = clocks;
    this.findings = findings;
    this.spool = openSpool(settings.spool, findings);
    this.listeners = new ObjectListeners(findings);
    this.taps = new DatagramTaps(findings);
    this.worker = new ReceiverWorker(findings, this::tick, listeners::idle);
    this.core =
        FluteReceiver.builder(findings)
            .limits(settings.limits)
            .spool(spool)
            .worker(worker)
            .schemes(this::scheme)
            .senderTime(clocks::heard)
            .clock(clocks::elapsedMillis)
            .asSent(settings.asSent)
            .build();
    this.flows = new OpenFlows(findings, this::acceptLive);
    this.signal = new SignalWatch(clocks, findings);
    worker.start();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addBearer(Bearer bearer) {
    flows.addBearer(bearer);
  }

  public void removeBearer(Bearer bearer) {
    flows.removeBearer(bearer);
  }

  /** The launcher's marker of its start. Until every port is there, one's refusal means nothing. */
  @Reference(
      service = Condition.class,
      target = "(osgi.condition.id=airguide.starting)",
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC)
  void setStarting(Map<String, Object> marker) {
    untilStarted = flows.suspend();
  }

  void unsetStarting(Map<String, Object> marker) {
    if (untilStarted != null) {
      untilStarted.close();
    }
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addSignalListener(SignalListener listener) {
    watches.computeIfAbsent(listener, core::watch);
  }

  public void removeSignalListener(SignalListener listener) {
    Optional.ofNullable(watches.remove(listener)).ifPresent(Subscription::close);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addFormat(RecordingFormat format) {
    formats.add(format);
  }

  public void removeFormat(RecordingFormat format) {
    formats.remove(format);
  }

  /** Adds a scheme, which outranks any earlier one of its ID. Those of the library are built in. */
  // Bound again, one of the library's could hide a device's own of the same ID.
  @Reference(
      cardinality = ReferenceCardinality.MULTIPLE,
      policy = ReferencePolicy.DYNAMIC,
      target = "(!(component.name=org.airguide.fec.*))")
  public void addScheme(FecScheme scheme) {
    schemes.add(0, scheme);
  }

  public void removeScheme(FecScheme scheme) {
    schemes.remove(scheme);
  }

  @Override
  public Subscription subscribe(SessionRequest request, ObjectListener listener) {
    Subscription calls = listeners.add(listener, false);
    Subscription session = core.subscribe(request, listener);
    Subscription flow = want(request.session().flow());
    return () -> {
      session.close();
      flow.close();
      calls.close();
    };
  }

  @Override
  public Subscription overhear(ObjectListener listener) {
    Subscription calls = listeners.add(listener, true);
    Subscription sessions = core.overhear(listener);
    return () -> {
      sessions.close();
      calls.close();
    };
  }

  @Override
  public Subscription listen(Flow flow, boolean live, DatagramSink sink) {
    Subscription tap = taps.add(flow, sink);
    Subscription open = live ? want(flow) : () -> {};
    return () -> {
      open.close();
      tap.close();
    };
  }

  @Override
  public Subscription sift(BiPredicate<Flow, ByteBuffer> sieve) {
    return taps.add(sieve);
  }

  @Override
  public Subscription declare(RouteChannel channel) {
    return core.declare(channel);
  }

  @Override
  public Subscription suspend() {
    return flows.suspend();
  }

  @Override
  public void replay(Path source) throws IOException {
    if (Files.isDirectory(source)) {
      replayFolder(source);
      return;
    }
    if (!Files.isReadable(source)) {
      throw new IOException(
          source + (Files.exists(source) ? " may not be read" : " does not exist"));
    }
    // A channel's stream cannot read a named pipe.
    try (InputStream file = new FileInputStream(source.toFile())) {
      if (!Files.isRegularFile(source)) {
        replay(file, source.toString());
      } else if (!play(file, source.toString(), false)) {
        present(Collections.singletonList(FileObject.of(source)));
      }
    }
  }

  @Override
  public void replay(InputStream recording, String name) throws IOException {
    if (!play(recording, name, true)) {
      throw new IOException(name + " is no recording of a known kind");
    }
  }

  @Override
  public void askAgain(Session session, BigInteger toi) {
    core.askAgain(session, toi);
  }

  @Override
  public void askAgain(Session session, BigInteger toi, ObjectListener listener) {
    core.askAgain(session, toi, listener);
  }

  @Override
  public Repairable repairable(Session session) {
    return core.repairable(session);
  }

  @Override
  public void execute(Runnable task) {
    worker.execute(task);
  }

  @Override
  public void drain() throws InterruptedException {
    worker.await(true);
  }

  /** Leaves every flow, lets listeners hear what was whole, and saves what was half received. */
  @Override
  @Deactivate
  public void close() {
    closed = true;
    flows.close();
    core.close();
    worker.execute(signal::close);
    worker.execute(this::closeSpool);
    worker.stop();
  }

  private Subscription want(Flow flow) {
    return flows.want(flow, !(replaying && worker.isCurrentThread()));
  }

  /** Plays the recordings in a folder, and then presents the other files, both by name. */
  private void replayFolder(Path folder) throws IOException {
    List<FileObject> objects = new ArrayList<>();
    for (FileObject file : FileObject.under(folder, findings)) {
      if (!isRecording(file)) {
        objects.add(file);
        continue;
      }
      try (InputStream in = new FileInputStream(file.path().toFile())) {
        play(in, file.path().toString(), false);
      } catch (IOException e) {
        if (closed || e instanceof InterruptedIOException) {
          throw e;
        }
        findings.report(
            ReceiverFinding.UNREADABLE, file.path().toString(), "it is skipped: " + e.getMessage());
      }
    }
    present(objects);
  }

  private boolean isRecording(FileObject file) {
    String name = file.path().toString();
    try (InputStream raw = file.open();
        BufferedInputStream in = gunzip(raw, name)) {
      return RecordingFormat.choose(formats, head(in, name)).isPresent();
    } catch (IOException emptyOrDamaged) {
      // Whoever reads it as an object says what is wrong with it.
      return false;
    }
  }

  private boolean play(InputStream source, String name, boolean mayStall) throws IOException {
    InputStream unclosed =
        new FilterInputStream(source) {
          @Override
          public void close() {}
        };
    try (BufferedInputStream in = gunzip(unclosed, name)) {
      byte[] head = head(in, name);
      Optional<RecordingFormat> format = RecordingFormat.choose(formats, head);
      if (format.isPresent()) {
        exclusively(
            mayStall,
            () ->
                new RecordingPlayback(core, taps, listeners, worker, clocks, () -> closed)
                    .play(format.get(), in, name));
      }
      return format.isPresent();
    }
  }

  private static BufferedInputStream gunzip(InputStream source, String name) throws IOException {
    try {
      return Compression.gunzipIfNeeded(source);
    } catch (MalformedException e) {
      throw new IOException(name + ": " + e.getMessage(), e);
    }
  }

  /** The first bytes. Of damaged gzip it gives those before the damage, for the format to judge. */
  private static byte[] head(BufferedInputStream in, String name) throws IOException {
    ByteWriter head = new ByteWriter();
    in.mark(RecordingFormat.HEAD_LENGTH);
    try {
      for (int next = in.read(); next >= 0; next = in.read()) {
        if (head.u8(next).size() == RecordingFormat.HEAD_LENGTH) {
          break;
        }
      }
    } catch (MalformedException e) {
      if (head.size() == 0) {
        throw new IOException(name + ": " + e.getMessage(), e);
      }
    }
    if (head.size() == 0) {
      throw new IOException(name + " is empty");
    }
    in.reset();
    return head.toByteArray();
  }

  private void present(List<FileObject> objects) throws IOException {
    exclusively(
        false,
        () -> {
          for (FileObject object : objects) {
            worker.execute(() -> listeners.present(object));
            await(false);
          }
          await(true);
        });
  }

  private void exclusively(boolean mayStall, IoRunnable replay) throws IOException {
    await(false);
    synchronized (replayTurn) {
      replaying = true;
      worker.idlesByItself(mayStall);
      try {
        // A tick that began before the replay must end before it.
        await(false);
        replay.run();
      } finally {
        worker.idlesByItself(true);
        followedRecording = true;
        replaying = false;
      }
    }
  }

  private void await(boolean untilIdle) throws IOException {
    if (closed) {
      throw new IOException("the receiver has stopped");
    }
    try {
      worker.await(untilIdle);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the replay was stopped");
    }
  }

  private void acceptLive(Flow flow, ByteBuffer payload) {
    signal.heard();
    if (followedRecording && !replaying) {
      followedRecording = false;
      clocks.resume();
      core.advance(clocks.elapsedMillis(), clocks.confirmedNow());
      worker.execute(flows::goLive);
    }
    try {
      if (!taps.accept(flow, payload)) {
        core.accept(flow, payload);
      }
    } catch (RuntimeException e) {
      findings.report(ReceiverFinding.TASK, flow.toString(), "a packet could not be handled: " + e);
    }
  }

  private void tick() {
    if (!replaying && !closed) {
      core.advance(clocks.elapsedMillis(), clocks.confirmedNow());
      flows.retry();
      signal.check(flows.bearers(), flows.open());
    }
  }

  private Optional<FecScheme> scheme(int encodingId) {
    for (FecScheme scheme : schemes) {
      if (scheme.encodingId() == encodingId) {
        return Optional.of(scheme);
      }
    }
    return Optional.empty();
  }

  private void closeSpool() {
    try {
      spool.close();
    } catch (IOException e) {
      findings.report(ReceiverFinding.SPOOL, "spool", "closing it failed: " + e);
    }
  }

  private static FolderSpool openSpool(@Nullable Path folder, Findings findings) {
    findings.cleared(ReceiverFinding.SPOOL);
    if (folder != null) {
      try {
        return FolderSpool.in(folder);
      } catch (IOException e) {
        findings.report(
            ReceiverFinding.SPOOL, folder.toString(), "a temporary spool is used instead: " + e);
      }
    }
    return FolderSpool.temporary();
  }
}
