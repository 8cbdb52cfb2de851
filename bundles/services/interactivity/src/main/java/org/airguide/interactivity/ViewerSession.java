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
import org.airguide.base.concurrent.ListenerQueue;
import org.jspecify.annotations.Nullable;

/** One viewer of one service, and how far they have come in each of its documents. */
final class ViewerSession {
  final Key service;
  final MediaDocumentStore documents;
  final InteractivitySettings settings;
  final ReceiverClock clock;
  final Runnable changed;
  private final ListenerQueue<List<Prompt>> queue;
  private Map<MediaDocument, DocumentPlayback> runs = new HashMap<>();
  private @Nullable List<Prompt> shown;

  ViewerSession(
      Key service,
      MediaDocumentStore documents,
      InteractivitySettings settings,
      ReceiverClock clock,
      Runnable changed,
      ListenerQueue<List<Prompt>> queue) {
    this.service = service;
    this.documents = documents;
    this.settings = settings;
    this.clock = clock;
    this.changed = changed;
    this.queue = queue;
  }

  /** Tells the viewer of any change, and gives the fragments whose next document is due. */
  synchronized Set<Key> update(List<Interactivity> active, Capabilities device) {
    Optional<Instant> now = clock.now();
    Map<MediaDocument, DocumentPlayback> kept = new HashMap<>(runs);
    // A pause in its window must not let the viewer vote anew.
    kept.keySet().retainAll(documents.all());
    Set<MediaDocument> seen = new HashSet<>();
    Set<Key> due = new HashSet<>();
    List<Prompt> prompts = new ArrayList<>();
    for (Interactivity fragment : active) {
      Optional<MediaDocument> document = documents.current(fragment, now).filter(seen::add);
      if (document.isPresent()) {
        DocumentPlayback run = kept.computeIfAbsent(document.get(), DocumentPlayback::new);
        show(fragment, run, run.advance(now), device).ifPresent(prompts::add);
        if (run.awaitsNext()
            && documents.all().stream()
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
      queue.post(Collections.unmodifiableList(prompts));
    }
    return due;
  }

  synchronized void close() {
    queue.close();
    runs.values().forEach(run -> run.setShown(false));
  }

  /** The best set is waited for a while. After that, the next best stands in until it comes. */
  private Optional<Prompt> show(
      Interactivity fragment, DocumentPlayback run, MediaObjectGroup group, Capabilities device) {
    Predicate<MediaAlternative> isHere =
        one ->
            !(one instanceof MediaObjectSet)
                || ((MediaObjectSet) one).state == MediaObjectSet.State.READY;
    if (clock.elapsedMillis() - run.document.arrivedAt < settings.timeoutMillis
        && !group.suiting(device).limit(1).allMatch(isHere)) {
      return Optional.empty();
    }
    Optional<MediaAlternative> best = group.suiting(device).filter(isHere).findFirst();
    return best.isPresent() || !group.alternativeText.byLanguage().isEmpty()
        ? Optional.of(new StepPrompt(this, fragment, run, group, best, device))
        : Optional.empty();
  }
}
