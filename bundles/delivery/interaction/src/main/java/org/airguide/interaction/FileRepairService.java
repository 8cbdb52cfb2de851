package org.airguide.interaction;

import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.Session;
import org.airguide.api.finding.Findings;
import org.airguide.api.http.FileRepair;
import org.airguide.api.http.HttpClient;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.settings.SettingValues;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** File repair for every session that has a procedure. It runs without a framework too. */
@Component(service = FileRepair.class, configurationPid = InteractionSettings.PID)
public final class FileRepairService implements FileRepair, AutoCloseable {
  private static final int MAX_SESSIONS = 256;

  final Receiver receiver;
  final HttpClient client;
  final ReceiverClock clock;
  final Findings findings;
  final long quietMillis;
  final Random random = new Random();
  private final Set<SessionRepair> sessions = ConcurrentHashMap.newKeySet();
  private final AtomicBoolean ticking = new AtomicBoolean();
  private final ScheduledThreadPoolExecutor timer = RetryExecutor.newTimer();
  private @Nullable Future<?> ticks;

  @Activate
  public FileRepairService(
      Map<String, Object> settings,
      @Reference Receiver receiver,
      @Reference HttpClient client,
      @Reference ReceiverClock clock,
      @Reference Findings findings) {
    this.receiver = receiver;
    this.client = client;
    this.clock = clock;
    this.findings = findings;
    quietMillis =
        1000
            * InteractionSettings.DECLARED
                .read(settings, SettingValues.SILENT)
                .number("repairAfterSeconds");
  }

  @Override
  public synchronized Subscription offer(Session session, byte[] procedure) {
    try {
      RepairProcedure read = new RepairProcedure(procedure);
      if (sessions.size() >= MAX_SESSIONS) {
        throw new MalformedException(
            "past the limit of " + MAX_SESSIONS + " sessions with file repair");
      }
      if (!read.servers.isEmpty() && !timer.isShutdown()) {
        SessionRepair repair = new SessionRepair(receiver.repairable(session), read, this);
        sessions.add(repair);
        if (ticks == null) {
          ticks = timer.scheduleWithFixedDelay(this::tick, 1, 1, TimeUnit.SECONDS);
        }
        return () -> end(repair);
      }
    } catch (MalformedException e) {
      findings.report(
          InteractionFinding.PROCEDURE, session.toString(), "left out: " + e.getMessage());
    }
    return () -> {};
  }

  /** Looks at the sessions, on the worker. Its own timer calls it each second while it has any. */
  public void tick() {
    if (ticking.compareAndSet(false, true)) {
      receiver.execute(
          () -> {
            ticking.set(false);
            sessions.forEach(SessionRepair::tick);
          });
    }
  }

  @Deactivate
  @Override
  public synchronized void close() {
    sessions.forEach(this::end);
    timer.shutdownNow();
  }

  private synchronized void end(SessionRepair repair) {
    if (sessions.remove(repair)) {
      receiver.execute(repair::close);
    }
    if (sessions.isEmpty() && ticks != null) {
      ticks.cancel(false);
      ticks = null;
    }
  }
}
