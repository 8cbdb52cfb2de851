package org.airguide.guide;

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
import org.airguide.store.Moment;
import org.airguide.store.Store;
import org.airguide.store.StoreException;

/** Answers questions from the store. */
final class StoredGuide implements Guide {
  private final Store store;
  private final Formats formats;
  private final Host host;
  private final Reach reach;
  private final ReceiverClock clock;
  private final Findings findings;
  private final IntSupplier awaited;
  private final Affiliation affiliation;
  private final ServiceLists serviceLists;

  StoredGuide(
      Store store,
      Formats formats,
      Host host,
      Reach reach,
      ReceiverClock clock,
      Findings findings,
      IntSupplier awaited,
      Affiliation affiliation,
      ServiceLists serviceLists) {
    this.serviceLists = serviceLists;
    this.affiliation = affiliation;
    this.store = store;
    this.formats = formats;
    this.host = host;
    this.reach = reach;
    this.clock = clock;
    this.findings = findings;
    this.awaited = awaited;
  }

  @Override
  public <T> T ask(Function<GuideView, T> question) {
    return ask(Moment.at(clock.now()), question);
  }

  @Override
  public <T> T askAt(Instant time, Function<GuideView, T> question) {
    return ask(Moment.at(Optional.of(time)), question);
  }

  @Override
  public <T> T askArchiveAt(Instant time, Function<GuideView, T> question) {
    return ask(Moment.archiveAt(time), question);
  }

  /** Runs a task of the guide's own on the present state. */
  void inspect(Consumer<Catalogue> task) {
    read(
        Moment.at(clock.now()),
        catalogue -> {
          task.accept(catalogue);
          return true;
        });
  }

  private <T> T ask(Moment moment, Function<GuideView, T> question) {
    // The count lives outside the snapshot, so it is read on both sides of it.
    int before = awaited.getAsInt();
    return read(
        moment,
        catalogue ->
            question.apply(
                new View(catalogue, host, reach, () -> Math.max(before, awaited.getAsInt()))));
  }

  private <T> T read(Moment moment, Function<Catalogue, T> task) {
    try {
      return store.read(
          moment,
          snapshot -> {
            Catalogue catalogue =
                new Catalogue(
                    snapshot, formats, findings, moment.time(), affiliation, serviceLists);
            try {
              return task.apply(catalogue);
            } catch (UncheckedIOException e) {
              throw requireNonNull(e.getCause());
            } finally {
              catalogue.end();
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
