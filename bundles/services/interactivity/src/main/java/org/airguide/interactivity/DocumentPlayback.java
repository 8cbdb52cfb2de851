package org.airguide.interactivity;

import java.time.Instant;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** One viewer's way through one document. Any thread may call it. */
final class DocumentPlayback {
  final MediaDocument document;
  private MediaObjectGroup group;
  private int turn;
  private boolean shown;
  private boolean awaitsNext;

  DocumentPlayback(MediaDocument document) {
    this.document = document;
    this.group = document.start;
  }

  /** Follows the time-outs that have passed. A ring of them stops where it would repeat. */
  synchronized MediaObjectGroup advance(Optional<Instant> now) {
    Set<MediaObjectGroup> passed = new HashSet<>();
    while (group.isClosed(now) && passed.add(group)) {
      awaitsNext |= group.updates;
      Optional<MediaObjectGroup> next = group.onTimeOut.map(document.groups::get);
      if (next.isPresent() && !leadsBack(next.get(), now)) {
        group = next.get();
        turn++;
      }
    }
    awaitsNext |= document.start.updates && document.start.isClosed(now);
    return group;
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
    if (!shown || atTurn != turn || group.isClosed(now) || document.hasExpired(now)) {
      return false;
    }
    Optional<MediaObjectGroup> next = group.onAction.map(document.groups::get);
    if (next.isPresent()) {
      group = next.get();
      turn++;
    }
    return true;
  }

  synchronized void setShown(boolean now) {
    shown = now;
  }

  private boolean leadsBack(MediaObjectGroup from, Optional<Instant> now) {
    Set<MediaObjectGroup> passed = new HashSet<>();
    MediaObjectGroup at = from;
    while (at != null && at.isClosed(now) && passed.add(at)) {
      at = at.onTimeOut.map(document.groups::get).orElse(null);
    }
    return passed.contains(group);
  }
}
