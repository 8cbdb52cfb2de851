package org.airguide.guide.ingest;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.format.GuideSink;
import org.airguide.api.format.OriginRecency;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.time.ReceiverClock;
import org.airguide.guide.FormatRegistry;
import org.airguide.guide.query.ServiceListQuery;
import org.airguide.store.OriginTable;
import org.airguide.store.VersionStanding;
import org.airguide.store.read.QueryTime;
import org.airguide.store.read.ServiceVersions;
import org.airguide.store.read.StoreSnapshot;
import org.airguide.store.write.StoreWriter;

/**
 * Notes when and where each origin is heard. Any thread may ask it, and the worker alone tells it.
 */
public final class OriginTracker {
  private static final int MAX_ORIGINS = 4096;

  /** A guide that does not change costs the flash one write a day. */
  private static final long DAY_SECONDS = 86_400;

  /** Less would let the clocks of two recorders decide. */
  private static final Duration EARLIER = Duration.ofHours(12);

  private static final Duration LATER = Duration.ofHours(1);

  private final StoreWriter writer;
  private final CommitBatcher commits;
  private final ReceiverClock clock;
  private final Set<String> heard = ConcurrentHashMap.newKeySet();
  private final Set<String> later = new HashSet<>();
  private final Map<String, Instant> times = new ConcurrentHashMap<>();
  private final Map<String, Instant> offered = new ConcurrentHashMap<>();

  int recordingsEnded;

  public OriginTracker(StoreWriter writer, CommitBatcher commits, ReceiverClock clock) {
    this.writer = writer;
    this.commits = commits;
    this.clock = clock;
  }

  /** Does as {@link GuideSink#heard} says. */
  OriginRecency heard(String origin) throws IOException {
    if (heard.size() >= MAX_ORIGINS) {
      new ArrayList<>(heard).forEach(this::forget);
    }
    if (heard.add(origin)) {
      commits.read(
          () -> writer.origins().lastHeard(origin).ifPresent(time -> times.put(origin, time)));
      commits.review();
    }
    Instant now = clock.now().orElse(null);
    if (now == null) {
      return OriginRecency.CURRENT;
    }
    Instant last = times.getOrDefault(origin, now);
    if (!clock.followsRecording()) {
      later.remove(origin);
    } else if (now.plus(EARLIER).isBefore(last)) {
      return OriginRecency.EARLIER;
    } else if (now.minus(LATER).isAfter(last)) {
      later.add(origin);
    }
    times.put(origin, now);
    return later.contains(origin) ? OriginRecency.LATER : OriginRecency.CURRENT;
  }

  /** Does the same, unless it has been heard since the start. */
  void heardAtLeastOnce(String origin) throws IOException {
    if (!heard.contains(origin)) {
      heard(origin);
    }
  }

  public void recordingEnded() {
    recordingsEnded++;
  }

  /** Notes the origins that each of some places carries now. */
  public void carry(Map<String, Set<String>> places) throws IOException {
    for (Map.Entry<String, Set<String>> place : places.entrySet()) {
      commits.atomically(() -> writer.origins().carry(place.getKey(), place.getValue()));
    }
  }

  /** Deletes all that an origin has, so that it is received anew if it is heard. */
  public void delete(String origin) throws IOException {
    commits.atomically(
        () -> {
          writer.origins().forget(origin);
          writer.forgetSeen(fingerprint -> true);
        });
    forget(origin);
  }

  /**
   * Does as {@link CommitBatcher.Closing} says. Only of an origin that is heard is it known what is
   * due.
   */
  public void closeCommit(boolean mayBeWhole) throws IOException {
    if (mayBeWhole) {
      writer.fragments().transitions().endIfWhole(heard, QueryTime.at(clock.now()));
    }
    keep(!writer.changed().isEmpty());
  }

  void forget(String origin) {
    heard.remove(origin);
    later.remove(origin);
    times.remove(origin);
    offered.remove(origin);
  }

  /** Writes the times if a commit has other work, or is the last, and else once a day. */
  public void keep(boolean anyway) throws IOException {
    for (Map.Entry<String, Instant> time : times.entrySet()) {
      Instant before = offered.get(time.getKey());
      long age =
          before == null
              ? Long.MAX_VALUE
              : Math.abs(time.getValue().getEpochSecond() - before.getEpochSecond());
      if (anyway || age > DAY_SECONDS / 24) {
        writer
            .origins()
            .noteHeard(time.getKey(), time.getValue(), anyway ? 0 : DAY_SECONDS * 23 / 24);
        offered.put(time.getKey(), time.getValue());
      }
    }
  }

  public Optional<Instant> lastHeard(StoreSnapshot snapshot, Key service) throws IOException {
    Optional<Instant> withdrawn = ServiceVersions.withdrawnAt(snapshot, service);
    Instant known = times.get(service.origin());
    return withdrawn.isPresent()
        ? withdrawn
        : known != null ? Optional.of(known) : OriginTable.lastHeard(snapshot, service.origin());
  }

  /**
   * The services that their origins have withdrawn and still keep, with none like them in force.
   */
  public static List<Service> withdrawn(StoreSnapshot snapshot, FormatRegistry formats)
      throws IOException {
    List<Service> withdrawn = new ArrayList<>();
    for (String origin : ServiceVersions.originsWithWithdrawn(snapshot)) {
      List<Service> former = new ArrayList<>();
      Set<String> taken = new HashSet<>();
      ServiceVersions.each(
          snapshot,
          origin,
          version -> {
            Optional<Service> service = ServiceListQuery.decode(formats, version);
            if (service.isPresent() && version.standing == VersionStanding.FORMER) {
              former.add(service.get());
            } else if (service.isPresent()) {
              taken.addAll(marksOf(service.get()));
            }
            return true;
          });
      for (Service service : former) {
        if (marksOf(service).stream().noneMatch(taken::contains)) {
          taken.addAll(marksOf(service));
          withdrawn.add(service);
        }
      }
    }
    return withdrawn;
  }

  private static List<String> marksOf(Service service) {
    List<String> marks = ServiceListQuery.identitiesOf(service);
    marks.add("key " + service.key().id());
    return marks;
  }
}
