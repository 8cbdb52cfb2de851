package org.airguide.guide.ingest;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.format.FormatReception;
import org.airguide.api.model.Access;
import org.airguide.guide.GuideFinding;
import org.airguide.guide.query.FragmentLookup;
import org.airguide.guide.query.ResolvedAccess;

/**
 * Keeps each format following every entry point: those configured or discovered, and those that a
 * guide announces within itself. It runs on the receiver's worker.
 */
public final class EntryPointFollower {
  private static final int MAX_REFERRED = 32;

  private final List<EntryPoint> roots = new ArrayList<>();
  private final Set<String> overheard = new LinkedHashSet<>();
  private final Map<FormatReception, Map<EntryPoint, Subscription>> followed = new HashMap<>();
  private Set<EntryPoint> wanted = new LinkedHashSet<>();
  private final Set<EntryPoint> recorded = new HashSet<>();
  private Set<EntryPoint> attributed = new HashSet<>();

  private final Map<String, Set<String>> places = new HashMap<>();
  private final SharedOrigins origins;

  public EntryPointFollower(Collection<EntryPoint> configured) {
    roots.addAll(configured);
    origins = new SharedOrigins(configured);
  }

  /** Gives each origin that has turned out to be another's, with that other. */
  public Map<String, String> addRoot(EntryPoint entryPoint) {
    Map<String, String> merges = origins.join(entryPoint, roots);
    roots.add(entryPoint);
    return merges;
  }

  public void removeRoot(EntryPoint entryPoint) {
    roots.remove(entryPoint);
  }

  /** Notes a guide that a recording holds, whose referrals count as an entry point's do. */
  public void overheard(String origin) {
    if (overheard.size() < 1024) {
      overheard.add(origin);
    }
  }

  /** Whether there is an entry point, or a recording has brought a guide. */
  public boolean hasSource() {
    return !roots.isEmpty() || !overheard.isEmpty();
  }

  public void add(FormatReception reception) {
    followed.put(reception, new HashMap<>());
  }

  public void remove(FormatReception reception) {
    followed.remove(reception);
  }

  /**
   * Works out the entry points anew, from the roots outward, so that a cycle cannot keep itself
   * alive.
   */
  public void survey(FragmentLookup lookup) {
    Map<String, List<ResolvedAccess>> referrals = new HashMap<>();
    lookup.forEach(
        Access.class,
        access -> {
          if (access.referral().isPresent()) {
            referrals
                .computeIfAbsent(access.key().origin(), origin -> new ArrayList<>())
                .add(new ResolvedAccess(lookup, access, Collections.emptyList()));
          }
        });
    wanted =
        roots.stream().map(origins::canonical).collect(Collectors.toCollection(LinkedHashSet::new));
    places.clear();
    for (EntryPoint root : new ArrayList<>(wanted)) {
      Set<String> reached = spread(lookup, root.origin(), referrals);
      root.place()
          .ifPresent(
              place -> places.computeIfAbsent(place, any -> new HashSet<>()).addAll(reached));
    }
    // Playing a recording must not make the receiver join the groups that it names.
    Set<EntryPoint> live = new HashSet<>(wanted);
    overheard.forEach(origin -> spread(lookup, origin, referrals));
    recorded.clear();
    recorded.addAll(wanted);
    recorded.removeAll(live);
  }

  /** The origins that each place carries, by the last survey. */
  public Map<String, Set<String>> places() {
    return places;
  }

  /** Follows the referrals from an origin, and gives that and the origins they lead to. */
  private Set<String> spread(
      FragmentLookup lookup, String start, Map<String, List<ResolvedAccess>> referrals) {
    Set<String> reached = new HashSet<>();
    Deque<String> next = new ArrayDeque<>(Collections.singleton(start));
    while (!next.isEmpty()) {
      reached.add(next.getFirst());
      List<ResolvedAccess> access = referrals.remove(next.pop());
      for (ResolvedAccess resolvedAccess :
          access == null ? Collections.<ResolvedAccess>emptyList() : access) {
        for (SessionRequest request : resolvedAccess.fileSessions()) {
          refer(lookup, resolvedAccess.access(), request).ifPresent(next::add);
        }
      }
    }
    return reached;
  }

  /** The sessions that the last survey wants received live. */
  public Set<EntryPoint> liveSessions() {
    return wanted.stream()
        .filter(one -> !one.address().isPresent() && !recorded.contains(one))
        .collect(Collectors.toSet());
  }

  public Set<String> liveOrigins() {
    return wanted.stream()
        .filter(one -> !recorded.contains(one))
        .map(EntryPoint::origin)
        .collect(Collectors.toSet());
  }

  /** Opens and closes entry points to match the last survey. */
  public void apply() {
    followed.forEach(
        (reception, open) -> {
          // One that a recording named is opened anew, in case it has become live.
          for (EntryPoint entryPoint : attributed) {
            if (!recorded.contains(entryPoint)) {
              Optional.ofNullable(open.remove(entryPoint)).ifPresent(Subscription::close);
            }
          }
          for (EntryPoint entryPoint : wanted) {
            open.computeIfAbsent(
                entryPoint,
                entryPoint.address().isPresent()
                    ? reception::followWeb
                    : recorded.contains(entryPoint) ? reception::attribute : reception::follow);
          }
          open.forEach(
              (entryPoint, subscription) -> {
                if (!wanted.contains(entryPoint)) {
                  subscription.close();
                }
              });
          open.keySet().retainAll(wanted);
        });
    attributed = new HashSet<>(recorded);
  }

  private Optional<String> refer(FragmentLookup lookup, Access access, SessionRequest request) {
    Session session = request.session();
    boolean complementary = access.referral().equals(Optional.of(Access.Referral.COMPLEMENTARY));
    EntryPoint entryPoint =
        new EntryPoint(
            complementary ? access.key().origin() : EntryPoint.at(session).origin(), request);
    if (wanted.contains(entryPoint)) {
      return Optional.empty();
    }
    Flow flow = session.flow().fromAnySource();
    boolean known =
        wanted.stream()
            .filter(other -> !other.address().isPresent())
            .map(other -> other.request().session())
            .anyMatch(
                other ->
                    other.flow().fromAnySource().equals(flow)
                        && (!other.tsi().isPresent() || other.tsi().equals(session.tsi())));
    if (known || wanted.size() >= roots.size() + MAX_REFERRED) {
      lookup.report(
          GuideFinding.REFERRAL,
          access.key(),
          "the guide at "
              + session
              + (known
                  ? " is followed already"
                  : " is past the limit of " + MAX_REFERRED + " announced guides"));
      return Optional.empty();
    }
    wanted.add(entryPoint);
    return Optional.of(entryPoint.origin());
  }
}
