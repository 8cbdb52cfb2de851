package org.airguide.viewer;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Service;
import org.airguide.api.viewer.Profile;
import org.airguide.api.viewer.Reminder;
import org.airguide.base.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/** One profile, whose changes go to flash before they count. */
final class StoredProfile implements Profile {
  static final String PREFIX = "profile/";

  private static final int MAX_REMINDERS = 500;
  private static final int MAX_LANGUAGES = 8;
  private static final int LONGEST_NAME = 40;
  private static final int LONGEST_SEARCH = 200;

  private final ProfileService owner;
  private final String id;

  /**
   * Choices that are whole but cannot be read, such as a later release's, are never written over.
   */
  private final boolean isReadable;

  private volatile ChannelChoices choices;
  private volatile List<ReminderEntry> reminders;
  private volatile Viewer viewer = Viewer.ANYONE;
  private volatile @Nullable ProfileLineup lineup;

  /**
   * Reads what is kept of it. Each reminder is an item of its own, so one that fires writes little.
   */
  StoredProfile(ProfileService owner, String id, List<String> itemNames) {
    this.owner = owner;
    this.id = id;
    Optional<ChannelChoices> blank = Optional.of(new ChannelChoices());
    Optional<ChannelChoices> read =
        owner.items.read(
            item("choices"),
            in -> Optional.of(ChannelChoices.read(in)),
            blank,
            cause -> cause instanceof MalformedException ? blank : Optional.empty());
    isReadable = read.isPresent();
    choices = read.orElseGet(ChannelChoices::new);
    List<ReminderEntry> kept = new ArrayList<>();
    String start = id + "/reminder/";
    for (String name : itemNames) {
      if (name.startsWith(start)) {
        owner
            .items
            .<Optional<ReminderEntry>>read(
                PREFIX + name,
                in -> Optional.of(ReminderEntry.read(name.substring(start.length()), in)),
                Optional.empty(),
                any -> Optional.empty())
            .ifPresent(kept::add);
      }
    }
    reminders = kept;
  }

  @Override
  public String id() {
    return id;
  }

  @Override
  public String name() {
    return choices.name;
  }

  @Override
  public void setName(String name) throws IOException {
    String checked = checkedName(name);
    change(copy -> copy.name = checked);
  }

  @Override
  public void setLanguages(List<String> tags) throws IOException {
    if (tags.size() > MAX_LANGUAGES
        || !tags.stream()
            .allMatch(tag -> tag.matches("[A-Za-z]{2,8}([-_][A-Za-z0-9]{1,8}){0,3}"))) {
      throw new IllegalArgumentException(
          "give up to " + MAX_LANGUAGES + " language tags, such as de or pt-BR");
    }
    change(copy -> copy.languages = new ArrayList<>(tags));
  }

  @Override
  public Viewer viewer() {
    Viewer known = viewer;
    OptionalInt age = ageLimit();
    if (!known.languages().equals(choices.languages)
        || known.ratingLimits().getOrDefault(Rating.AGE, -1) != age.orElse(-1)) {
      known = Viewer.ANYONE.withLanguages(choices.languages);
      known = age.isPresent() ? known.withRatingLimit(Rating.AGE, age.getAsInt()) : known;
      viewer = known;
    }
    return known;
  }

  @Override
  public OptionalInt ageLimit() {
    return owner.lock.ageLimit(id);
  }

  @Override
  public ProfileLineup lineup(GuideView view) {
    Viewer asking = viewer();
    List<Service> services = view.services(asking);
    ChannelChoices chosen = choices;
    List<ReminderEntry> entries = reminders;
    ProfileLineup known = lineup;
    if (known == null || !known.isOf(services, chosen, entries, asking)) {
      ServiceIndex index =
          known != null && known.index.isOf(services) ? known.index : new ServiceIndex(services);
      known = new ProfileLineup(index, chosen, entries, asking);
      lineup = known;
    }
    return known;
  }

  @Override
  public void setFavourite(Key service, boolean favourite) throws IOException {
    ServiceIndex index = ask(this::lineup).index;
    change(copy -> ChannelChoices.mark(copy.favourites, index, service, favourite));
  }

  @Override
  public void setHidden(Key service, boolean hidden) throws IOException {
    ServiceIndex index = ask(this::lineup).index;
    change(copy -> ChannelChoices.mark(copy.hidden, index, service, hidden));
  }

  @Override
  public void move(Key service, int position) throws IOException {
    ServiceIndex index = ask(this::lineup).index;
    change(
        copy ->
            copy.move(
                index,
                new ProfileLineup(index, copy, Collections.emptyList(), viewer).services(),
                service,
                position));
  }

  @Override
  public void resetOrder() throws IOException {
    change(copy -> copy.order.clear());
  }

  @Override
  public Reminder remind(Programme programme) throws IOException {
    if (!programme.stop().isAfter(now())) {
      throw new IllegalArgumentException("the programme is over");
    }
    return add(
        ask(
            view -> {
              ProfileLineup channels = lineup(view);
              ReminderEntry entry = entryOf(Reminder.Kind.PROGRAMME, channels, programme, "");
              entry.showing = new Showing(programme);
              entry.isUnique = new ReminderFinder(view, channels, now()).isUnique(programme);
              return entry;
            }),
        other -> other.isAt(programme));
  }

  @Override
  public Reminder remindOfSeries(Programme programme) throws IOException {
    String series = programme.content().flatMap(Content::seriesId).orElse("");
    if (Showing.titleOf(programme).isEmpty() && series.isEmpty()) {
      throw new IllegalArgumentException("the programme has no title yet");
    }
    ReminderEntry entry = entryOf(Reminder.Kind.SERIES, ask(this::lineup), programme, series);
    entry.showing = Showing.before(now());
    return add(entry, other -> other.isOfSeries(programme));
  }

  @Override
  public Reminder remindOfSearch(String words) throws IOException {
    String checked = ViewerItems.checked(words, LONGEST_SEARCH, "a search");
    ReminderEntry entry =
        new ReminderEntry(owner.newId(), Reminder.Kind.SEARCH, checked, "", Optional.empty());
    entry.showing = Showing.before(now());
    return add(entry, other -> other.title.equalsIgnoreCase(checked));
  }

  @Override
  public List<Reminder> reminders() {
    return statesOf(reminders);
  }

  @Override
  public boolean cancel(String reminderId) throws IOException {
    synchronized (owner) {
      Optional<ReminderEntry> entry =
          reminders.stream().filter(one -> one.id.equals(reminderId)).findFirst();
      if (entry.isPresent()) {
        replace(entry.get(), null);
      }
      return entry.isPresent();
    }
  }

  static String checkedName(String name) {
    return ViewerItems.checked(name, LONGEST_NAME, "a name");
  }

  /** Puts it on flash as it is, so that it is there after a restart. */
  void keepChoices() throws IOException {
    if (isReadable) {
      owner.items.write(item("choices"), choices::write);
    }
  }

  /** Does so for one that nobody has seen yet. */
  void keepNew(String name) throws IOException {
    choices.name = name;
    keepChoices();
  }

  List<ReminderEntry> entries() {
    return reminders;
  }

  /** Whether it has nothing to follow. */
  boolean isBlank() {
    return reminders.isEmpty() && choices.lists().stream().allMatch(List::isEmpty);
  }

  /** Keeps what its services are known by now, if that has changed. */
  void refresh(ServiceIndex index) throws IOException {
    Predicate<ServiceIdentity> isOld = kept -> !index.refreshed(kept).equals(kept);
    if (choices.lists().stream().flatMap(List::stream).anyMatch(isOld)) {
      change(copy -> copy.lists().forEach(list -> list.replaceAll(index::refreshed)));
    }
    for (ReminderEntry entry : reminders) {
      if (entry.service.filter(isOld).isPresent()) {
        replace(entry, entry.with(copy -> copy.service = entry.service.map(index::refreshed)));
      }
    }
  }

  /** Changes or removes a reminder, unless it has been cancelled meanwhile. */
  void replace(ReminderEntry old, @Nullable ReminderEntry next) throws IOException {
    synchronized (owner) {
      List<ReminderEntry> all = new ArrayList<>(reminders);
      if (all.removeIf(one -> one.id.equals(old.id))) {
        keep(all, old.id, next);
      }
    }
  }

  private void keep(List<ReminderEntry> others, String reminderId, @Nullable ReminderEntry entry)
      throws IOException {
    owner.check(this);
    if (entry == null) {
      owner.items.remove(item("reminder/" + reminderId));
    } else {
      owner.items.write(item("reminder/" + reminderId), entry::write);
      others.add(entry);
    }
    reminders = others;
    owner.changed();
  }

  private ReminderEntry entryOf(
      Reminder.Kind kind, ProfileLineup channels, Programme programme, String series) {
    ReminderEntry entry =
        new ReminderEntry(
            owner.newId(),
            kind,
            Showing.titleOf(programme),
            series,
            Optional.of(channels.index.listed(programme.service())));
    entry.wasBarred = !channels.allows(programme);
    return entry;
  }

  /** Adds one, or gives the one of its kind and service that is the same. */
  private Reminder add(ReminderEntry entry, Predicate<ReminderEntry> isSame) throws IOException {
    ServiceIndex index = ask(this::lineup).index;
    Optional<ReminderEntry> known;
    synchronized (owner) {
      known =
          reminders.stream()
              .filter(
                  other ->
                      other.kind == entry.kind
                          && other.servicesIn(index).equals(entry.servicesIn(index)))
              .filter(isSame)
              .findFirst();
      if (!known.isPresent() && reminders.size() >= MAX_REMINDERS) {
        throw new IllegalArgumentException("past the limit of " + MAX_REMINDERS + " reminders");
      } else if (!known.isPresent()) {
        keep(new ArrayList<>(reminders), entry.id, entry);
      }
    }
    return statesOf(Collections.singletonList(known.orElse(entry))).get(0);
  }

  private List<Reminder> statesOf(List<ReminderEntry> entries) {
    if (entries.isEmpty()) {
      return Collections.emptyList();
    }
    return ask(
        view -> {
          ProfileLineup channels = lineup(view);
          ReminderFinder finder = new ReminderFinder(view, channels, now());
          return entries.stream()
              .<Reminder>map(
                  entry ->
                      new ReminderState(
                          entry, finder.find(entry, null), channels, owner.leadSeconds))
              .sorted(
                  Comparator.<Reminder, Instant>comparing(one -> one.due().orElse(Instant.MAX))
                      .thenComparing(Reminder::title))
              .collect(Collectors.toList());
        });
  }

  private void change(Consumer<ChannelChoices> change) throws IOException {
    synchronized (owner) {
      owner.check(this);
      if (!isReadable) {
        throw new IOException("this profile's choices cannot be read, so use another profile");
      }
      ChannelChoices copy = choices.copy();
      change.accept(copy);
      owner.items.write(item("choices"), copy::write);
      choices = copy;
      owner.changed();
    }
  }

  private Instant now() {
    return owner.clock.lastKnown().orElse(Instant.EPOCH);
  }

  private <T> T ask(Function<GuideView, T> question) {
    return owner.guide.ask(question);
  }

  private String item(String name) {
    return PREFIX + id + "/" + name;
  }
}
