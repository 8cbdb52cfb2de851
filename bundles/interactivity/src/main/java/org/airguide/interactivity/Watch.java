package org.airguide.interactivity;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.airguide.api.host.Capabilities;
import org.airguide.api.interactivity.Prompt;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Key;
import org.airguide.api.time.ReceiverClock;
import org.airguide.wire.Mailbox;
import org.jspecify.annotations.Nullable;

/** One viewer of one service, and how far they have come in each of its documents. */
final class Watch {
  final Key service;
  final Library library;
  final InteractivitySettings settings;
  final ReceiverClock clock;
  final Runnable changed;
  private final Mailbox<List<Prompt>> mailbox;
  private Map<Document, Run> runs = new HashMap<>();
  private @Nullable List<Prompt> shown;

  Watch(
      Key service,
      Library library,
      InteractivitySettings settings,
      ReceiverClock clock,
      Runnable changed,
      Mailbox<List<Prompt>> mailbox) {
    this.service = service;
    this.library = library;
    this.settings = settings;
    this.clock = clock;
    this.changed = changed;
    this.mailbox = mailbox;
  }

  /** Tells the viewer of any change, and gives the fragments whose next document is due. */
  synchronized Set<Key> update(List<Interactivity> active, Capabilities device) {
    Optional<Instant> now = clock.now();
    Map<Document, Run> kept = new HashMap<>(runs);
    // A pause in its window must not let the viewer vote anew.
    kept.keySet().retainAll(library.all());
    Set<Document> seen = new HashSet<>();
    Set<Key> due = new HashSet<>();
    List<Prompt> prompts = new ArrayList<>();
    for (Interactivity fragment : active) {
      Optional<Document> document = library.current(fragment, now).filter(seen::add);
      if (document.isPresent()) {
        Run run = kept.computeIfAbsent(document.get(), Run::new);
        show(fragment, run, run.advance(now), device).ifPresent(prompts::add);
        if (run.awaitsNext()
            && library.all().stream()
                .noneMatch(
                    other -> other.belongsTo(fragment) && other.position > run.document.position)) {
          due.add(fragment.key());
        }
      }
    }
    runs.forEach((document, run) -> run.setShown(false));
    kept.forEach((document, run) -> run.setShown(seen.contains(document)));
    runs = kept;
    if (!prompts.equals(shown)) {
      shown = prompts;
      mailbox.post(Collections.unmodifiableList(prompts));
    }
    return due;
  }

  synchronized void close() {
    mailbox.close();
    runs.values().forEach(run -> run.setShown(false));
  }

  /** The best set is waited for a while. After that, the next best stands in until it comes. */
  private Optional<Prompt> show(Interactivity fragment, Run run, Step step, Capabilities device) {
    Predicate<Alternative> isHere =
        one -> !(one instanceof MediaSet) || ((MediaSet) one).state == MediaSet.State.READY;
    if (clock.elapsedMillis() - run.document.arrivedAt < settings.patienceMillis
        && !step.suiting(device).limit(1).allMatch(isHere)) {
      return Optional.empty();
    }
    Optional<Alternative> best = step.suiting(device).filter(isHere).findFirst();
    return best.isPresent() || !step.alternativeText.byLanguage().isEmpty()
        ? Optional.of(new Showing(this, fragment, run, step, best, device))
        : Optional.empty();
  }
}
