package org.airguide.notification.message;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.api.model.Element;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Attachment;
import org.airguide.api.notification.Notification;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.text.UntrustedText;
import org.airguide.notification.area.AlertApplicability;
import org.airguide.notification.area.AlertVerdict;

/** What a message says, with how it came and whether it applies. It is immutable. */
public final class ReceivedMessage implements Notification {
  /** What is held back comes last, and otherwise the gravest first. */
  public static final Comparator<ReceivedMessage> BY_GRAVITY =
      Comparator.comparing((ReceivedMessage one) -> !one.body.isEmergency())
          .thenComparing(one -> !one.heldBack().isEmpty())
          .thenComparing(one -> one.body.isTest())
          .thenComparingInt(one -> -one.gravity());

  public final MessageBody body;
  public final MessageArrival arrival;

  // Each is set only on a fresh copy, before that is handed out.
  public AlertApplicability applicability = AlertApplicability.FULL;
  private Key key;
  private List<String> subjects = Collections.emptyList();
  private long revision;
  private boolean repeat;

  private ReceivedMessage(MessageBody body, MessageArrival arrival, Key key) {
    this.body = body;
    this.arrival = arrival;
    this.key = key;
  }

  public static ReceivedMessage of(MessageBody body, MessageArrival arrival) {
    Set<String> subjects = new LinkedHashSet<>(body.subjects);
    subjects.addAll(arrival.services);
    return new ReceivedMessage(body, arrival, new Key(body.origin.orElse(arrival.origin), body.id))
        .about(subjects);
  }

  public ReceivedMessage about(Collection<String> ids) {
    return changed(copy -> copy.subjects = Collections.unmodifiableList(new ArrayList<>(ids)));
  }

  /** As the registry holds it. */
  public ReceivedMessage as(String origin, long number, AlertApplicability judged) {
    return changed(
        copy -> {
          copy.key = new Key(origin, body.id);
          copy.revision = number;
          copy.applicability = judged;
        });
  }

  public ReceivedMessage repeated() {
    return changed(copy -> copy.repeat = true);
  }

  /** Where its id is unique, as far as its way tells: a guide, an RF channel, or empty. */
  public String scope() {
    return body.format == MessageBody.Format.OMA ? arrival.origin : arrival.channel;
  }

  /** Stands for its way and whoever forwards it. */
  public long carrier() {
    return KeyHash.of(arrival.path + arrival.source + arrival.verified + body.origin.orElse(""));
  }

  public boolean hasExpired(Optional<Instant> now) {
    return now.isPresent() && body.validity.end().filter(now.get()::isAfter).isPresent();
  }

  public int size() {
    return body.document.length;
  }

  @Override
  public Key key() {
    return key;
  }

  @Override
  public long version() {
    return body.version;
  }

  @Override
  public Notification.Kind kind() {
    return body.kind;
  }

  @Override
  public OptionalInt eventType() {
    return body.eventType;
  }

  @Override
  public boolean isForUser() {
    return body.forUser;
  }

  @Override
  public Notification.Presentation presentation() {
    return heldBack().isEmpty() ? body.presentation : Notification.Presentation.STORE;
  }

  @Override
  public long revision() {
    return revision;
  }

  /** OMA has no priority, so an emergency is rated by its presentation. */
  @Override
  public int gravity() {
    if (body.alert.isPresent()) {
      return body.alert.get().priority().orElse(AlertDetails.USUAL_PRIORITY);
    } else if (!body.isEmergency() || body.presentation == Notification.Presentation.STORE) {
      return 0;
    }
    return body.presentation == Notification.Presentation.INTERRUPT ? 3 : 2;
  }

  @Override
  public Set<Notification.Hold> heldBack() {
    Set<Notification.Hold> holds = EnumSet.noneOf(Notification.Hold.class);
    if (applicability.place == AlertVerdict.NO) {
      holds.add(Notification.Hold.ELSEWHERE);
    }
    if (applicability.time == AlertVerdict.NO) {
      holds.add(Notification.Hold.LATER);
    }
    if (body.isTest()) {
      holds.add(Notification.Hold.TEST);
    }
    return holds;
  }

  @Override
  public Set<Notification.Doubt> doubts() {
    Set<Notification.Doubt> doubts = EnumSet.noneOf(Notification.Doubt.class);
    if (applicability.place == AlertVerdict.UNKNOWN) {
      doubts.add(Notification.Doubt.PLACE);
    }
    if (applicability.time == AlertVerdict.UNKNOWN) {
      doubts.add(Notification.Doubt.TIME);
    }
    if (body.isEmergency() && !isVerified()) {
      doubts.add(Notification.Doubt.SENDER);
    }
    return doubts;
  }

  @Override
  public Texts titles() {
    return body.titles;
  }

  @Override
  public Texts descriptions() {
    return body.descriptions;
  }

  @Override
  public Span validity() {
    return body.validity;
  }

  @Override
  public List<String> subjects() {
    return subjects;
  }

  @Override
  public Map<String, Texts> links() {
    return Collections.unmodifiableMap(body.links);
  }

  @Override
  public List<Attachment> attachments() {
    return new ArrayList<>(body.attachment);
  }

  @Override
  public Optional<Alert> alert() {
    return body.alert;
  }

  @Override
  public Notification.Path path() {
    return arrival.path;
  }

  @Override
  public String source() {
    return arrival.source;
  }

  @Override
  public boolean isVerified() {
    return arrival.verified;
  }

  @Override
  public boolean isRepeat() {
    return repeat;
  }

  @Override
  public Optional<Instant> received() {
    return arrival.time;
  }

  @Override
  public Element element() {
    return body.tree();
  }

  @Override
  public String toString() {
    return UntrustedText.excerpt(body.id)
        + (body.format == MessageBody.Format.OMA ? " version " + body.version : "");
  }

  private ReceivedMessage changed(Consumer<ReceivedMessage> change) {
    ReceivedMessage copy = new ReceivedMessage(body, arrival, key);
    copy.applicability = applicability;
    copy.subjects = subjects;
    copy.revision = revision;
    copy.repeat = repeat;
    change.accept(copy);
    return copy;
  }
}
