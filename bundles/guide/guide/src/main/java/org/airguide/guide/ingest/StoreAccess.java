package org.airguide.guide.ingest;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.time.ReceiverClock;
import org.airguide.guide.GuideFinding;
import org.airguide.store.read.QueryTime;
import org.airguide.store.write.StoreWriter;

/** What one format's sink and batches share of the way into the store. It is for the worker. */
public final class StoreAccess {
  /** Work that gives a result. */
  interface Step<T> {
    T run(QueryTime now) throws IOException;
  }

  /** Work that gives none. */
  interface Change {
    void run(QueryTime now) throws IOException;
  }

  final String format;
  final StoreWriter writer;
  final CommitBatcher commits;
  final OriginTracker tracker;
  final ReceiverClock clock;
  private final Findings findings;
  private final Supplier<Optional<GuideAudit>> audit;

  public StoreAccess(
      String format,
      StoreWriter writer,
      CommitBatcher commits,
      OriginTracker tracker,
      Findings findings,
      ReceiverClock clock,
      Supplier<Optional<GuideAudit>> audit) {
    this.format = format;
    this.writer = writer;
    this.commits = commits;
    this.tracker = tracker;
    this.findings = findings;
    this.clock = clock;
    this.audit = audit;
  }

  Optional<GuideAudit> audit() {
    return audit.get();
  }

  /** Applies all of a change or none. Once the guide has closed, it does nothing. */
  void change(Change change) throws IOException {
    QueryTime now = QueryTime.at(clock.confirmedNow());
    commits.atomically(
        () -> {
          change.run(now);
          writer
              .fragments()
              .takeRestarts()
              .forEach((origin, sign) -> findings.report(GuideFinding.RESTART, origin, sign));
        });
  }

  <T> T change(T ifClosed, Step<T> step) throws IOException {
    AtomicReference<T> result = new AtomicReference<>(ifClosed);
    change(now -> result.set(step.run(now)));
    return requireNonNull(result.get());
  }

  /** Reads what has been applied so far. */
  <T> T read(T ifClosed, Step<T> step) throws IOException {
    AtomicReference<T> result = new AtomicReference<>(ifClosed);
    commits.read(() -> result.set(step.run(QueryTime.at(clock.confirmedNow()))));
    return requireNonNull(result.get());
  }
}
