package org.airguide.guide.query;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntSupplier;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.time.ReceiverClock;
import org.airguide.guide.FormatRegistry;
import org.airguide.guide.HostState;
import org.airguide.guide.SltServiceLists;
import org.airguide.guide.ingest.OriginTracker;
import org.airguide.store.GuideStore;
import org.airguide.store.StoreException;
import org.airguide.store.read.QueryTime;

/** Answers questions from the store. */
public final class StoredGuide implements Guide {
  private final GuideStore store;
  private final FormatRegistry formats;
  private final HostState host;
  private final OriginTracker tracker;
  private final ReceiverClock clock;
  private final Findings findings;
  private final IntSupplier awaited;
  private final OperatorAffiliation affiliation;
  private final SltServiceLists serviceLists;

  public StoredGuide(
      GuideStore store,
      FormatRegistry formats,
      HostState host,
      OriginTracker tracker,
      ReceiverClock clock,
      Findings findings,
      IntSupplier awaited,
      OperatorAffiliation affiliation,
      SltServiceLists serviceLists) {
    this.serviceLists = serviceLists;
    this.affiliation = affiliation;
    this.store = store;
    this.formats = formats;
    this.host = host;
    this.tracker = tracker;
    this.clock = clock;
    this.findings = findings;
    this.awaited = awaited;
  }

  @Override
  public <T> T ask(Function<GuideView, T> question) {
    return ask(QueryTime.at(clock.now()), question);
  }

  @Override
  public <T> T askAt(Instant time, Function<GuideView, T> question) {
    return ask(QueryTime.at(Optional.of(time)), question);
  }

  @Override
  public <T> T askArchiveAt(Instant time, Function<GuideView, T> question) {
    return ask(QueryTime.archiveAt(time), question);
  }

  /** Runs a task of the guide's own on the present state. */
  public void inspect(Consumer<FragmentLookup> task) {
    read(
        QueryTime.at(clock.now()),
        formats.quiet(),
        lookup -> {
          task.accept(lookup);
          return true;
        });
  }

  private <T> T ask(QueryTime time, Function<GuideView, T> question) {
    // The count lives outside the snapshot, so it is read on both sides of it.
    int before = awaited.getAsInt();
    return read(
        time,
        formats,
        lookup ->
            question.apply(
                new SnapshotGuideView(
                    lookup, host, tracker, () -> Math.max(before, awaited.getAsInt()))));
  }

  private <T> T read(QueryTime time, FormatRegistry decoders, Function<FragmentLookup, T> task) {
    try {
      return store.read(
          time,
          snapshot -> {
            FragmentLookup lookup =
                new FragmentLookup(
                    snapshot, decoders, findings, time.time(), affiliation, serviceLists);
            try {
              return task.apply(lookup);
            } catch (UncheckedIOException e) {
              throw requireNonNull(e.getCause());
            } finally {
              lookup.end();
            }
          });
    } catch (IOException e) {
      if (e instanceof StoreException) {
        store.report((StoreException) e);
      }
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }
}
