package org.airguide.base.port;

import java.io.EOFException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.airguide.api.bearer.WithdrawnException;
import org.airguide.base.retry.Backoff;
import org.jspecify.annotations.Nullable;

/** The drivers that are present, and which of them to use. Any thread may call it. */
final class DriverSelector<D> {
  private static final long FIRST_REST_MILLIS = 2000;
  private static final long LONGEST_REST_MILLIS = 300_000;

  /** A driver that has worked for this long starts its next rest from the shortest. */
  private static final long HEALTHY_MILLIS = 60_000;

  /** One registration of a driver. */
  static final class Candidate<D> {
    final D driver;
    final String name;

    /** Whether its last turn ended because the host had the hardware. */
    boolean withdrawn;

    private final long ranking;
    private long restsUntil = Long.MIN_VALUE;
    private final Backoff rest = new Backoff(FIRST_REST_MILLIS, LONGEST_REST_MILLIS);

    private Candidate(D driver, String name, long ranking) {
      this.driver = driver;
      this.name = name;
      this.ranking = ranking;
    }
  }

  private final List<String> names;
  private final List<Candidate<D>> present = new ArrayList<>();

  /** Takes the names that may be used, best first. With none, any may. */
  DriverSelector(List<String> names) {
    this.names = names;
  }

  synchronized void add(D driver, String name, long ranking) {
    if (names.isEmpty() || names.contains(name)) {
      present.add(new Candidate<>(driver, name, ranking));
      present.sort(
          Comparator.<Candidate<D>>comparingInt(one -> names.indexOf(one.name))
              .thenComparingLong(one -> -one.ranking));
    }
  }

  synchronized void remove(D driver) {
    present.removeIf(candidate -> candidate.driver.equals(driver));
  }

  boolean areNamed() {
    return !names.isEmpty();
  }

  /** Why no flow can be opened, if so. */
  synchronized Optional<String> lack() {
    return present.isEmpty()
        ? Optional.of(
            "there is no tuner driver"
                + (names.isEmpty() ? "" : " called " + String.join(" or ", names)))
        : Optional.empty();
  }

  /**
   * The best driver that is not resting. One that has failed is not tried while another works,
   * since each try would break reception.
   */
  synchronized @Nullable Candidate<D> best(@Nullable Candidate<D> inUse, long now) {
    boolean works = inUse != null && present.contains(inUse);
    for (int i = 0; i < present.size(); i++) {
      Candidate<D> candidate = present.get(i);
      if (candidate.equals(inUse)
          || (works ? !candidate.rest.hasFailed() : candidate.restsUntil <= now)) {
        return candidate;
      }
    }
    return null;
  }

  synchronized void failed(Candidate<D> candidate, long openedAt, long now, Throwable cause) {
    candidate.withdrawn = cause instanceof WithdrawnException;
    if (candidate.withdrawn || now - openedAt > HEALTHY_MILLIS) {
      candidate.rest.reset();
    }
    long rest = candidate.rest.next();
    candidate.restsUntil = cause instanceof EOFException ? Long.MAX_VALUE : now + rest;
  }
}
