package org.airguide.interactivity;

import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** One viewer's way through one document. Any thread may call it. */
final class Run {
  final Document document;
  private Step step;
  private int turn;
  private boolean shown;
  private boolean awaitsNext;

  Run(Document document) {
    this.document = document;
    this.step = document.start;
  }

  /** Follows the time-outs that have passed. A ring of them stops where it would repeat. */
  synchronized Step advance(Optional<Instant> now) {
    Set<Step> passed = new HashSet<>();
    while (step.isClosed(now) && passed.add(step)) {
      awaitsNext |= step.updates;
      Optional<Step> next = step.onTimeOut.map(document.steps::get);
      if (next.isPresent() && !leadsBack(next.get(), now)) {
        step = next.get();
        turn++;
      }
    }
    awaitsNext |= document.start.updates && document.start.isClosed(now);
    return step;
  }

  /** It counts the steps taken, so that a return to the same one is news. */
  synchronized int turn() {
    return turn;
  }

  /** Whether a deadline with the update flag has passed, so that the next document is due. */
  synchronized boolean awaitsNext() {
    return awaitsNext;
  }

  synchronized boolean act(int atTurn, Optional<Instant> now) {
    if (!shown || atTurn != turn || step.isClosed(now) || document.hasExpired(now)) {
      return false;
    }
    Optional<Step> next = step.onAction.map(document.steps::get);
    if (next.isPresent()) {
      step = next.get();
      turn++;
    }
    return true;
  }

  synchronized void setShown(boolean now) {
    shown = now;
  }

  private boolean leadsBack(Step from, Optional<Instant> now) {
    Set<Step> passed = new HashSet<>();
    Step at = from;
    while (at != null && at.isClosed(now) && passed.add(at)) {
      at = at.onTimeOut.map(document.steps::get).orElse(null);
    }
    return passed.contains(step);
  }
}
