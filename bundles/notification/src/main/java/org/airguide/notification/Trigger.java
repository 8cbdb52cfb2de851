package org.airguide.notification;

import static java.util.Collections.singletonList;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.airguide.api.guide.Viewer;
import org.airguide.api.http.WebAddress;
import org.airguide.api.notification.Attachment;
import org.airguide.api.notification.Insertion;
import org.airguide.api.notification.Notification;
import org.airguide.store.Shelf;
import org.airguide.wire.Text;
import org.airguide.wire.model.Tag;
import org.airguide.wire.xml.Values;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;
import org.airguide.wire.xml.XmlWriter;

/** An AuxDataTrigger with its filters (BCAST Services 5.14.3). It is for the worker alone. */
final class Trigger {
  private static final String FILTERS = "filters";
  private static final int MAX_FILTERS = 256;

  final String contentId;

  /** The URLs of further filters, which {@link #addFilters} takes once they are fetched. */
  final Deque<String> locations = new ArrayDeque<>();

  private final Services services;
  private final Message message;
  private final Consumer<String> faults;
  private final Optional<Tag> rule;

  /** The n-th is for the n-th session. */
  private final List<Profile> targets = new ArrayList<>();

  /** Those that apply to everything. */
  private final List<Profile> conditions = new ArrayList<>();

  Trigger(Services services, Message message, Tag element, Consumer<String> faults)
      throws IOException {
    this.services = services;
    this.message = message;
    this.faults = faults;
    contentId = Text.collapse(element.value("GlobalContentID").orElse(""));
    rule = element.all("PresentationRule").stream().findFirst();
    for (Tag data : Body.some(element, "FilteringData", faults)) {
      data.value("Location").ifPresent(locations::add);
      addFilters(data);
      // The draft's is a string, which may be any of the three.
      String text = data.text().trim();
      if (WebAddress.isWeb(text)) {
        locations.add(text);
      } else if (text.contains("=")) {
        conditions.add(Profile.ofRules(text, faults));
      } else if (!text.isEmpty()) {
        conditions.add(stored(text));
      }
    }
  }

  /**
   * Takes the profiles and filter ids within an element, and stores the profiles that have an id.
   */
  void addFilters(Tag data) throws IOException {
    List<Tag> profiles =
        data.is("TargetProfile") ? singletonList(data) : data.within("TargetProfile");
    for (Tag profile : profiles.subList(0, Math.min(profiles.size(), Body.MAX_PARTS))) {
      targets.add(Profile.of(profile, faults));
      Optional<String> id = profile.value("filterID").filter(text -> text.length() <= Body.MAX_ID);
      if (id.isPresent()) {
        Shelf shelf = services.shelf(FILTERS);
        shelf.atomically(
            () -> {
              shelf.put(id.get(), "", XmlWriter.document(profile.xml()));
              shelf.trim(MAX_FILTERS, 1 << 20);
            });
      }
    }
    List<Tag> ids = data.within("FilterID");
    data.all("FilterIDs").stream().filter(list -> list.all().isEmpty()).forEach(ids::add);
    for (Tag id : ids.subList(0, Math.min(ids.size(), Body.MAX_PARTS))) {
      conditions.add(stored(id.text().trim()));
    }
  }

  /** A filter that could not be fetched is met by nobody. */
  void addUnknownFilter() {
    conditions.add(Profile.NOBODY);
  }

  /** Whether the n-th of so many sessions is for this viewer. */
  boolean suits(int index, int sessions) {
    return meets(targets.size() == sessions ? targets.subList(index, index + 1) : targets);
  }

  /** What to insert, if it asks for that and stored files pass its filters. */
  Optional<Insertion> insertion(boolean downloads, FileShelves files) throws IOException {
    if ((downloads && !rule.isPresent()) || !meets(targets)) {
      return Optional.empty();
    }
    Viewer viewer = services.viewer;
    List<Attachment> chosen =
        files.auxiliary(contentId).stream()
            .filter(file -> conditions.stream().allMatch(profile -> profile.selects(file)))
            .filter(
                file ->
                    targets.isEmpty()
                        || targets.stream().anyMatch(one -> one.suits(viewer) && one.selects(file)))
            .collect(toList());
    Insertion insertion = new Cue(message, chosen, rule.orElse(new Tag(XmlElement.of("", ""))));
    Optional<Instant> end =
        insertion
            .time()
            .map(start -> start.plus(insertion.duration().orElse(Duration.ofSeconds(10))));
    if (chosen.isEmpty()
        || (end.isPresent() && services.clock.now().filter(end.get()::isBefore).isPresent())) {
      services.findings.report(
          NotificationFinding.NO_FILE,
          message.source(),
          message
              + " inserts nothing: "
              + (chosen.isEmpty() ? "no stored file fits" : "its time has passed"));
      return Optional.empty();
    }
    return Optional.of(insertion);
  }

  private boolean meets(List<Profile> anyOf) {
    Viewer viewer = services.viewer;
    boolean met =
        conditions.stream().allMatch(profile -> profile.suits(viewer))
            && (anyOf.isEmpty() || anyOf.stream().anyMatch(profile -> profile.suits(viewer)));
    if (!met) {
      services.findings.report(
          NotificationFinding.FILTERED,
          message.source(),
          "data of " + message + " is for other viewers");
    }
    return met;
  }

  private Profile stored(String id) throws IOException {
    Optional<byte[]> bytes = services.shelf(FILTERS).get(id);
    if (!bytes.isPresent()) {
      faults.accept("the filter " + Text.excerpt(id) + " is not stored");
      return Profile.NOBODY;
    }
    return Profile.of(new Tag(new XmlReader().document(bytes.get())), faults);
  }

  private static final class Cue implements Insertion {
    private final Message trigger;
    private final List<Attachment> files;
    private final Tag rule;
    private final boolean live;

    Cue(Message trigger, List<Attachment> files, Tag rule) {
      this.trigger = trigger;
      this.files = Collections.unmodifiableList(files);
      this.rule = rule;
      live =
          trigger.eventType().orElse(0)
              != OmaMessage.Dialect.of(trigger.body.tree()).liveTrigger + 1;
    }

    @Override
    public Notification trigger() {
      return trigger;
    }

    @Override
    public List<Attachment> files() {
      return files;
    }

    @Override
    public Optional<Instant> time() {
      return rule.time("renderingTime").filter(any -> live);
    }

    @Override
    public OptionalLong segment() {
      return live ? OptionalLong.empty() : rule.number("renderingTime");
    }

    @Override
    public Optional<Duration> duration() {
      return rule.value("duration").flatMap(text -> Values.duration(text, Duration.ofSeconds(1)));
    }
  }
}
