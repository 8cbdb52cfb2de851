package org.airguide.notification.message;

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
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.base.xml.XmlWriter;
import org.airguide.notification.NotificationContext;
import org.airguide.notification.NotificationFinding;
import org.airguide.notification.inbox.AttachmentStore;
import org.airguide.store.message.MessageTable;

/** An AuxDataTrigger with its filters (BCAST Services 5.14.3). It is for the worker alone. */
public final class AuxDataTrigger {
  private static final String FILTERS = "filters";
  private static final int MAX_FILTERS = 256;

  public final String contentId;

  /** The URLs of further filters, which {@link #addFilters} takes once they are fetched. */
  public final Deque<String> locations = new ArrayDeque<>();

  private final NotificationContext context;
  private final ReceivedMessage message;
  private final Consumer<String> faults;
  private final Optional<LenientElement> rule;

  /** The n-th is for the n-th session. */
  private final List<TargetProfile> targets = new ArrayList<>();

  /** Those that apply to everything. */
  private final List<TargetProfile> conditions = new ArrayList<>();

  public AuxDataTrigger(
      NotificationContext context,
      ReceivedMessage message,
      LenientElement element,
      Consumer<String> faults)
      throws IOException {
    this.context = context;
    this.message = message;
    this.faults = faults;
    contentId = UntrustedText.collapse(element.value("GlobalContentID").orElse(""));
    rule = element.all("PresentationRule").stream().findFirst();
    for (LenientElement data : MessageBody.some(element, "FilteringData", faults)) {
      data.value("Location").ifPresent(locations::add);
      addFilters(data);
      // The draft's is a string, which may be any of the three.
      String text = data.text().trim();
      if (WebAddress.isWeb(text)) {
        locations.add(text);
      } else if (text.contains("=")) {
        conditions.add(TargetProfile.ofRules(text, faults));
      } else if (!text.isEmpty()) {
        conditions.add(stored(text));
      }
    }
  }

  /**
   * Takes the profiles and filter ids within an element, and stores the profiles that have an id.
   */
  public void addFilters(LenientElement data) throws IOException {
    List<LenientElement> profiles =
        data.is("TargetProfile") ? singletonList(data) : data.within("TargetProfile");
    for (LenientElement profile :
        profiles.subList(0, Math.min(profiles.size(), MessageBody.MAX_PARTS))) {
      targets.add(TargetProfile.of(profile, faults));
      Optional<String> id =
          profile.value("filterID").filter(text -> text.length() <= MessageBody.MAX_ID);
      if (id.isPresent()) {
        MessageTable table = context.table(FILTERS);
        table.atomically(
            () -> {
              table.put(id.get(), "", XmlWriter.document(profile.xml()));
              table.trim(MAX_FILTERS, 1 << 20);
            });
      }
    }
    List<LenientElement> ids = data.within("FilterID");
    data.all("FilterIDs").stream().filter(list -> list.all().isEmpty()).forEach(ids::add);
    for (LenientElement id : ids.subList(0, Math.min(ids.size(), MessageBody.MAX_PARTS))) {
      conditions.add(stored(id.text().trim()));
    }
  }

  /** A filter that could not be fetched is met by nobody. */
  public void addUnknownFilter() {
    conditions.add(TargetProfile.NOBODY);
  }

  /** Whether the n-th of so many sessions is for this viewer. */
  public boolean suits(int index, int sessions) {
    return meets(targets.size() == sessions ? targets.subList(index, index + 1) : targets);
  }

  /** What to insert, if it asks for that and stored files pass its filters. */
  public Optional<Insertion> insertion(boolean downloads, AttachmentStore files)
      throws IOException {
    if ((downloads && !rule.isPresent()) || !meets(targets)) {
      return Optional.empty();
    }
    Viewer viewer = context.viewer;
    List<Attachment> chosen =
        files.auxiliary(contentId).stream()
            .filter(file -> conditions.stream().allMatch(profile -> profile.selects(file)))
            .filter(
                file ->
                    targets.isEmpty()
                        || targets.stream().anyMatch(one -> one.suits(viewer) && one.selects(file)))
            .collect(toList());
    Insertion insertion =
        new Cue(message, chosen, rule.orElse(new LenientElement(XmlElement.of("", ""))));
    Optional<Instant> end =
        insertion
            .time()
            .map(start -> start.plus(insertion.duration().orElse(Duration.ofSeconds(10))));
    if (chosen.isEmpty()
        || (end.isPresent() && context.clock.now().filter(end.get()::isBefore).isPresent())) {
      context.findings.report(
          NotificationFinding.NO_FILE,
          message.source(),
          message
              + " inserts nothing: "
              + (chosen.isEmpty() ? "no stored file fits" : "its time has passed"));
      return Optional.empty();
    }
    return Optional.of(insertion);
  }

  private boolean meets(List<TargetProfile> anyOf) {
    Viewer viewer = context.viewer;
    boolean met =
        conditions.stream().allMatch(profile -> profile.suits(viewer))
            && (anyOf.isEmpty() || anyOf.stream().anyMatch(profile -> profile.suits(viewer)));
    if (!met) {
      context.findings.report(
          NotificationFinding.FILTERED,
          message.source(),
          "data of " + message + " is for other viewers");
    }
    return met;
  }

  private TargetProfile stored(String id) throws IOException {
    Optional<byte[]> bytes = context.table(FILTERS).get(id);
    if (!bytes.isPresent()) {
      faults.accept("the filter " + UntrustedText.excerpt(id) + " is not stored");
      return TargetProfile.NOBODY;
    }
    return TargetProfile.of(new LenientElement(new XmlReader().document(bytes.get())), faults);
  }

  private static final class Cue implements Insertion {
    private final ReceivedMessage trigger;
    private final List<Attachment> files;
    private final LenientElement rule;
    private final boolean live;

    Cue(ReceivedMessage trigger, List<Attachment> files, LenientElement rule) {
      this.trigger = trigger;
      this.files = Collections.unmodifiableList(files);
      this.rule = rule;
      live =
          trigger.eventType().orElse(0)
              != OmaMessageReader.Dialect.of(trigger.body.tree()).liveTrigger + 1;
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
      return rule.value("duration")
          .flatMap(text -> XmlValues.duration(text, Duration.ofSeconds(1)));
    }
  }
}
