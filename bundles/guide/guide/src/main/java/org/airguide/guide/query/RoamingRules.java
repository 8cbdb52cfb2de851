package org.airguide.guide.query;

import static java.util.Collections.emptyList;
import static java.util.Collections.singleton;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.airguide.api.format.DescriptorMetadata;
import org.airguide.api.model.Access;
import org.airguide.api.model.Content;
import org.airguide.api.model.Described;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Key;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.PurchaseItem;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.notification.NotificationChannel;
import org.airguide.guide.FormatRegistry;
import org.airguide.store.DescriptorMetadataTable;
import org.airguide.store.StoredFragment;
import org.jspecify.annotations.Nullable;

/**
 * Decides which fragments of other operators may be shown, for one question (OMA SG 5.4.1.5.2). A
 * fragment of the home operator, or of none, always may. Another needs a rule that allows it, and
 * none that denies it.
 */
final class RoamingRules {
  private static final int MAX_PREAMBLES = 32;

  private final FragmentLookup lookup;
  private final FormatRegistry formats;
  private final OperatorAffiliation affiliation;
  private final Map<Key, Boolean> services = new HashMap<>();
  private @Nullable Map<Key, List<DescriptorMetadata.Operator>> operators;

  RoamingRules(FragmentLookup lookup, FormatRegistry formats, OperatorAffiliation affiliation) {
    this.lookup = lookup;
    this.formats = formats;
    this.affiliation = affiliation;
  }

  /** The general channels, and those for the subscribers of an operator that may be the home. */
  List<NotificationChannel> channels() {
    Set<NotificationChannel> channels = new LinkedHashSet<>();
    forEachPreamble(
        (origin, metadata) -> {
          channels.addAll(metadata.channels());
          metadata.operators().stream()
              .filter(operator -> !affiliation.filters() || affiliation.isHome(operator))
              .forEach(operator -> channels.addAll(operator.channels()));
        });
    return new ArrayList<>(channels);
  }

  /** Whether a fragment is here, and may not be shown. */
  boolean bars(Key key) {
    return affiliation.filters() && lookup.findAny(key).filter(found -> !allows(found)).isPresent();
  }

  boolean allows(Fragment fragment) {
    if (!affiliation.filters()) {
      return true;
    } else if (fragment instanceof Service) {
      return services.computeIfAbsent(fragment.key(), key -> judge(fragment));
    }
    return judge(fragment);
  }

  private boolean judge(Fragment fragment) {
    Key key = fragment.key();
    List<DescriptorMetadata.Operator> owners =
        lookup.read(store -> store.providers(key)).stream()
            .flatMap(id -> operators().getOrDefault(key.sibling(id), emptyList()).stream())
            .collect(toList());
    if (owners.isEmpty() || owners.stream().anyMatch(affiliation::isHome)) {
      return true;
    }
    List<DescriptorMetadata.Rule> rules =
        owners.stream()
            .filter(affiliation::visits)
            .flatMap(operator -> operator.rules().stream())
            .filter(this::applies)
            .collect(toList());
    Map<DescriptorMetadata.Subject, Set<String>> names =
        new EnumMap<>(DescriptorMetadata.Subject.class);
    name(fragment, names);
    if (rules.stream().anyMatch(rule -> rule.deniesAll() || lists(names, rule::denied))) {
      return false;
    }
    return rules.stream().anyMatch(rule -> allows(rule, fragment, names));
  }

  /** While the time is unknown, a rule with times does not allow, and its denials stand. */
  private boolean applies(DescriptorMetadata.Rule rule) {
    return rule.times().isEmpty()
        || !lookup.time().isPresent()
        || rule.times().stream().anyMatch(lookup::isNow);
  }

  private boolean allows(
      DescriptorMetadata.Rule rule,
      Fragment fragment,
      Map<DescriptorMetadata.Subject, Set<String>> names) {
    if (!rule.times().isEmpty() && !lookup.time().isPresent()) {
      return false;
    } else if (rule.allowsAll() || lists(names, rule::allowed)) {
      return true;
    } else if (names.isEmpty()) {
      // No rule can name a preview, a session description or a purchase channel.
      return Arrays.stream(DescriptorMetadata.Subject.values())
          .anyMatch(one -> !rule.allowed(one).isEmpty());
    }
    Set<String> contents = rule.allowed(DescriptorMetadata.Subject.CONTENT);
    return !contents.isEmpty() && leadsTo(fragment, contents);
  }

  /**
   * Allowed content is of no use without the service, the schedule and the access that bring it.
   */
  private boolean leadsTo(Fragment fragment, Set<String> contents) {
    Key key = fragment.key();
    if (fragment instanceof Schedule) {
      return ((Schedule) fragment)
          .contents().stream()
              .map(entry -> lookup.findAny(key.sibling(entry.id())).orElse(null))
              .anyMatch(found -> found instanceof Content && contents.contains(globalId(found)));
    }
    Stream<Key> next =
        fragment instanceof Service
            ? lookup.referrerKeys(key, Schedule.class).stream()
            : fragment instanceof Access
                ? ((Access) fragment).scheduleIds().stream().map(key::sibling)
                : Stream.empty();
    return next.map(one -> lookup.findAny(one).orElse(null))
        .anyMatch(found -> found instanceof Schedule && leadsTo(found, contents));
  }

  /** Gathers what a rule may know a fragment by: its own ids, and those of what it belongs to. */
  private void name(Fragment fragment, Map<DescriptorMetadata.Subject, Set<String>> names) {
    if (fragment instanceof Service) {
      add(names, DescriptorMetadata.Subject.SERVICE, globalId(fragment));
    } else if (fragment instanceof Content) {
      add(names, DescriptorMetadata.Subject.CONTENT, globalId(fragment));
      nameAll(fragment, ((Content) fragment).serviceIds(), Service.class, names);
    } else if (fragment instanceof Schedule) {
      nameAll(fragment, singleton(((Schedule) fragment).serviceId()), Service.class, names);
    } else if (fragment instanceof Access) {
      nameAll(fragment, ((Access) fragment).serviceIds(), Service.class, names);
      nameAll(fragment, ((Access) fragment).scheduleIds(), Schedule.class, names);
    } else if (fragment instanceof Interactivity) {
      nameAll(fragment, ((Interactivity) fragment).serviceIds(), Service.class, names);
      nameAll(fragment, ((Interactivity) fragment).contentIds(), Content.class, names);
    } else if (fragment instanceof PurchaseItem) {
      add(names, DescriptorMetadata.Subject.PURCHASE_ITEM, globalId(fragment));
    } else if (fragment instanceof PurchaseData) {
      add(names, DescriptorMetadata.Subject.PURCHASE_DATA, fragment.key().id());
      nameAll(fragment, singleton(((PurchaseData) fragment).itemId()), PurchaseItem.class, names);
    }
  }

  private void nameAll(
      Fragment from,
      Collection<String> ids,
      Class<? extends Fragment> type,
      Map<DescriptorMetadata.Subject, Set<String>> names) {
    // Even if its service has not arrived, it is something that a rule must name.
    names.computeIfAbsent(DescriptorMetadata.Subject.SERVICE, any -> new HashSet<>());
    for (String id : ids) {
      lookup
          .findAny(from.key().sibling(id))
          .filter(type::isInstance)
          .ifPresent(found -> name(found, names));
    }
  }

  private static void add(
      Map<DescriptorMetadata.Subject, Set<String>> names,
      DescriptorMetadata.Subject subject,
      String id) {
    names.computeIfAbsent(subject, any -> new HashSet<>()).add(id);
  }

  private static String globalId(Fragment fragment) {
    return (fragment instanceof Described
            ? ((Described) fragment).globalId()
            : ((PurchaseItem) fragment).globalId())
        .orElse(fragment.key().id());
  }

  private static boolean lists(
      Map<DescriptorMetadata.Subject, Set<String>> names,
      Function<DescriptorMetadata.Subject, Set<String>> list) {
    return names.entrySet().stream()
        .anyMatch(
            named -> named.getValue().stream().anyMatch(list.apply(named.getKey())::contains));
  }

  private Map<Key, List<DescriptorMetadata.Operator>> operators() {
    if (operators == null) {
      Map<Key, List<DescriptorMetadata.Operator>> all = new HashMap<>();
      forEachPreamble(
          (origin, metadata) -> {
            for (DescriptorMetadata.Operator operator : metadata.operators()) {
              all.computeIfAbsent(new Key(origin, operator.id()), any -> new ArrayList<>())
                  .add(operator);
            }
          });
      operators = all;
    }
    return operators;
  }

  private void forEachPreamble(BiConsumer<String, DescriptorMetadata> action) {
    for (StoredFragment stored :
        lookup.read(store -> DescriptorMetadataTable.all(store, MAX_PREAMBLES))) {
      formats
          .decodePreamble(stored)
          .ifPresent(one -> action.accept(stored.record().key().origin(), one));
    }
  }
}
