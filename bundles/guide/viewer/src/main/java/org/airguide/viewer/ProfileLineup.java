package org.airguide.viewer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Service;
import org.airguide.api.viewer.Lineup;
import org.airguide.api.viewer.Reminder;
import org.airguide.base.model.RatingAges;

/** One profile's choices, laid over one list of services. It holds while neither changes. */
final class ProfileLineup implements Lineup {
  final ServiceIndex index;
  final Viewer viewer;
  private final ChannelChoices choices;
  private final List<ReminderEntry> reminders;
  private final Set<Key> favouriteKeys;
  private final Set<Key> hiddenKeys;
  private final List<Service> shown = new ArrayList<>();
  private final Map<Key, List<ReminderEntry>> byService = new HashMap<>();

  private final Map<Key, List<Rating>> serviceRatings = new ConcurrentHashMap<>();

  ProfileLineup(
      ServiceIndex index, ChannelChoices choices, List<ReminderEntry> reminders, Viewer viewer) {
    this.index = index;
    this.choices = choices;
    this.reminders = reminders;
    this.viewer = viewer;
    favouriteKeys = index.keysOf(choices.favourites);
    hiddenKeys = index.keysOf(choices.hidden);
    Set<Key> first = index.keysOf(choices.order);
    first.forEach(key -> index.service(key).ifPresent(shown::add));
    index.services.stream().filter(one -> !first.contains(one.key())).forEach(shown::add);
    shown.removeIf(one -> isHidden(one.key()));
    for (ReminderEntry entry : reminders) {
      for (ServiceIdentity service : entry.servicesIn(index)) {
        byService.computeIfAbsent(service.key, any -> new ArrayList<>(1)).add(entry);
      }
    }
  }

  @SuppressWarnings("ReferenceEquality") // Each is replaced, and never changed.
  boolean isOf(
      List<Service> services, ChannelChoices others, List<ReminderEntry> entries, Viewer asking) {
    return others == choices && entries == reminders && asking == viewer && index.isOf(services);
  }

  @Override
  public List<Service> services() {
    return Collections.unmodifiableList(shown);
  }

  @Override
  public List<Service> favourites() {
    return shown.stream().filter(one -> isFavourite(one.key())).collect(Collectors.toList());
  }

  @Override
  public List<Service> hidden() {
    return index.services.stream().filter(one -> isHidden(one.key())).collect(Collectors.toList());
  }

  @Override
  public boolean isFavourite(Key service) {
    return favouriteKeys.contains(service);
  }

  @Override
  public boolean isHidden(Key service) {
    return hiddenKeys.contains(service);
  }

  @Override
  public boolean allows(Programme programme) {
    return viewer.ratingLimits().isEmpty() || RatingAges.allows(ratingsOf(programme), viewer);
  }

  /** The ratings in force for it. */
  List<Rating> ratingsOf(Programme programme) {
    List<Rating> own = programme.content().map(Content::ratings).orElse(Collections.emptyList());
    return RatingAges.inForce(own, ratingsOf(programme.service()));
  }

  @Override
  public Optional<String> reminderFor(Programme programme) {
    return find(programme, Reminder.Kind.PROGRAMME);
  }

  @Override
  public Optional<String> seriesReminderFor(Programme programme) {
    return find(programme, Reminder.Kind.SERIES);
  }

  /** A search of the guide also finds services that are not offered here. */
  boolean shows(Key service) {
    return index.service(service).isPresent() && !isHidden(service);
  }

  private List<Rating> ratingsOf(Key service) {
    return serviceRatings.computeIfAbsent(
        service, key -> index.service(key).map(Service::ratings).orElse(Collections.emptyList()));
  }

  private Optional<String> find(Programme programme, Reminder.Kind kind) {
    for (ReminderEntry entry :
        byService.getOrDefault(programme.service(), Collections.emptyList())) {
      if (entry.kind == kind
          && (kind == Reminder.Kind.SERIES ? entry.isOfSeries(programme) : entry.isAt(programme))) {
        return Optional.of(entry.id);
      }
    }
    return Optional.empty();
  }
}
