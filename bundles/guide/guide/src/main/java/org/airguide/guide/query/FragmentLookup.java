package org.airguide.guide.query;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ref.WeakReference;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.PresentFollowing;
import org.airguide.api.model.Content;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.base.collections.BoundedMap;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.io.IoFunction;
import org.airguide.base.text.UntrustedText;
import org.airguide.guide.FormatRegistry;
import org.airguide.guide.GuideFinding;
import org.airguide.guide.SltServiceLists;
import org.airguide.guide.ingest.OriginTracker;
import org.airguide.store.FragmentKind;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.read.StoreSnapshot;
import org.jspecify.annotations.Nullable;

/** The fragments in force, decoded on demand, for one question. */
public final class FragmentLookup {

  private static final int MAX_SHARED = 4096;

  private final StoreSnapshot snapshot;
  private final FormatRegistry formats;
  private final Findings findings;
  private final Optional<Instant> time;

  /** What the question still holds is shared, however many showings or schedules name it. */
  private final Map<Long, WeakReference<Fragment>> decoded = BoundedMap.byArrival(MAX_SHARED);

  final RoamingRules roaming;
  final SltServiceLists serviceLists;
  private @Nullable ServiceListQuery serviceList;
  private boolean over;

  FragmentLookup(
      StoreSnapshot snapshot,
      FormatRegistry formats,
      Findings findings,
      Optional<Instant> time,
      OperatorAffiliation affiliation,
      SltServiceLists serviceLists) {
    this.serviceLists = serviceLists;
    this.snapshot = snapshot;
    this.formats = formats;
    this.findings = findings;
    this.time = time;
    this.roaming = new RoamingRules(this, formats, affiliation);
  }

  Optional<Instant> time() {
    return time;
  }

  Optional<PresentFollowing> presentFollowing(Key service) {
    return time.flatMap(now -> formats.presentFollowing(service, now));
  }

  /** Whether a span includes the time. While that is unknown, only a span with no ends does. */
  boolean isNow(Span span) {
    return time.map(span::includes).orElse(span.equals(Span.ALWAYS));
  }

  public <T> T read(IoFunction<StoreSnapshot, T> step) {
    if (over) {
      throw new IllegalStateException("a view was used after its question had ended");
    }
    try {
      return step.apply(snapshot);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  <F extends Fragment> Optional<F> find(Key key, Class<F> type) {
    return findAny(key).filter(type::isInstance).filter(roaming::allows).map(type::cast);
  }

  /** A fragment, whatever the roaming rules say of it. */
  Optional<Fragment> findAny(Key key) {
    return read(store -> fragmentOf(store.find(key)));
  }

  /** The content that a programme would show, whatever the roaming rules say of it. */
  Optional<Content> anyContent(Key key) {
    return read(store -> fragmentOf(store.findEvenRetired(key)))
        .filter(Content.class::isInstance)
        .map(Content.class::cast);
  }

  /** Shows the services that the roaming rules allow, in order of arrival. */
  void forEachService(Consumer<ListedService> action) {
    each(
        FragmentKind.SERVICE,
        held -> serviceOf(held).filter(one -> roaming.allows(one.service)).ifPresent(action));
  }

  ServiceListQuery serviceList() {
    if (serviceList == null) {
      serviceList = read(store -> ServiceListQuery.of(store, formats));
    }
    return serviceList;
  }

  List<Service> withdrawnServices() {
    return read(store -> OriginTracker.withdrawn(store, formats));
  }

  /** The content of a programme. One that has been withdrawn stays as long as the programme. */
  Optional<Content> contentOf(Key owner, String id) {
    Optional<Content> content = resolve(owner, id, Content.class);
    return content.isPresent() ? content : anyContent(owner.sibling(id)).filter(roaming::allows);
  }

  /** Follows a reference. A target that is neither here nor on its way is a finding. */
  <F extends Fragment> Optional<F> resolve(Key from, String id, Class<F> type) {
    Optional<F> target = find(from.sibling(id), type);
    if (!target.isPresent() && !read(store -> store.isDeclared(from.sibling(id)))) {
      dangling(from, id);
    }
    return target;
  }

  <F extends Fragment> List<F> resolve(Key from, Collection<String> ids, Class<F> type) {
    List<F> targets = new ArrayList<>();
    ids.forEach(id -> resolve(from, id, type).ifPresent(targets::add));
    return targets;
  }

  public <F extends Fragment> void forEach(Class<F> type, Consumer<? super F> action) {
    each(
        FragmentKind.of(type),
        held ->
            fragmentOf(Optional.of(held))
                .filter(type::isInstance)
                .filter(roaming::allows)
                .map(type::cast)
                .ifPresent(action));
  }

  List<Key> referrerKeys(Key target, Class<? extends Fragment> type) {
    return read(store -> store.referrers(target, FragmentKind.of(type)));
  }

  <F extends Fragment> List<F> referrers(Key target, Class<F> type) {
    List<F> found = new ArrayList<>();
    referrerKeys(target, type).forEach(key -> find(key, type).ifPresent(found::add));
    return found;
  }

  public void dangling(Key from, String id) {
    report(
        GuideFinding.DANGLING,
        from,
        "it names " + UntrustedText.excerpt(id) + ", which the guide does not hold");
  }

  public void report(FindingCode code, Key where, String detail) {
    findings.report(code, where.toString(), detail);
  }

  void end() {
    over = true;
  }

  private void each(FragmentKind kind, IoConsumer<HeldVersion> action) {
    read(
        store -> {
          store.each(
              kind,
              held -> {
                action.accept(held);
                return true;
              });
          return true;
        });
  }

  private Optional<ListedService> serviceOf(HeldVersion held) throws IOException {
    return snapshot.derive(DecodedServices.class, any -> new DecodedServices()).of(held, formats);
  }

  private Optional<Fragment> fragmentOf(Optional<HeldVersion> version) throws IOException {
    HeldVersion held = version.orElse(null);
    if (held == null) {
      return Optional.empty();
    } else if (held.is(FragmentKind.SERVICE)) {
      return serviceOf(held).map(one -> one.service);
    }
    WeakReference<Fragment> known = decoded.get(held.row);
    Optional<Fragment> found = Optional.ofNullable(known == null ? null : known.get());
    if (!found.isPresent()) {
      found = formats.read(held);
      found.ifPresent(fragment -> decoded.put(held.row, new WeakReference<>(fragment)));
    }
    return found;
  }
}
