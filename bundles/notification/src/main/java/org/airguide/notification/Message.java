package org.airguide.notification;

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
import org.airguide.wire.Hash;
import org.airguide.wire.Text;

/** What a message says, with how it came and whether it applies. It is immutable. */
final class Message implements Notification {
  /** What is held back comes last, and otherwise the gravest first. */
  static final Comparator<Message> BY_GRAVITY =
      Comparator.comparing((Message one) -> !one.body.isEmergency())
          .thenComparing(one -> !one.heldBack().isEmpty())
          .thenComparing(one -> one.body.isTest())
          .thenComparingInt(one -> -one.gravity());

  final Body body;
  final Arrival arrival;

  // Each is set only on a fresh copy, before that is handed out.
  Applicability applicability = Applicability.FULL;
  private Key key;
  private List<String> subjects = Collections.emptyList();
  private long revision;
  private boolean repeat;

  private Message(Body body, Arrival arrival, Key key) {
    this.body = body;
    this.arrival = arrival;
    this.key = key;
  }

  static Message of(Body body, Arrival arrival) {
    Set<String> subjects = new LinkedHashSet<>(body.subjects);
    subjects.addAll(arrival.services);
    return new Message(body, arrival, new Key(body.origin.orElse(arrival.origin), body.id))
        .about(subjects);
  }

  Message about(Collection<String> ids) {
    return changed(copy -> copy.subjects = Collections.unmodifiableList(new ArrayList<>(ids)));
  }

  /** As the register holds it. */
  Message as(String origin, long number, Applicability judged) {
    return changed(
        copy -> {
          copy.key = new Key(origin, body.id);
          copy.revision = number;
          copy.applicability = judged;
        });
  }

  Message repeated() {
    return changed(copy -> copy.repeat = true);
  }

  /** Where its id is unique, as far as its way tells: a guide, an RF channel, or empty. */
  String scope() {
    return body.format == Body.Format.OMA ? arrival.origin : arrival.channel;
  }

  /** Stands for its way and whoever forwards it. */
  long carrier() {
    return Hash.of(arrival.path + arrival.source + arrival.verified + body.origin.orElse(""));
  }

  boolean hasExpired(Optional<Instant> now) {
    return now.isPresent() && body.validity.end().filter(now.get()::isAfter).isPresent();
  }

  int size() {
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
    if (applicability.place == Verdict.NO) {
      holds.add(Notification.Hold.ELSEWHERE);
    }
    if (applicability.time == Verdict.NO) {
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
    if (applicability.place == Verdict.UNKNOWN) {
      doubts.add(Notification.Doubt.PLACE);
    }
    if (applicability.time == Verdict.UNKNOWN) {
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
    return new ArrayList<>(body.media);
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
    return Text.excerpt(body.id)
        + (body.format == Body.Format.OMA ? " version " + body.version : "");
  }

  private Message changed(Consumer<Message> change) {
    Message copy = new Message(body, arrival, key);
    copy.applicability = applicability;
    copy.subjects = subjects;
    copy.revision = revision;
    copy.repeat = repeat;
    change.accept(copy);
    return copy;
  }
}
