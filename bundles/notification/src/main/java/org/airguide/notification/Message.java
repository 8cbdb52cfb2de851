package org.airguide.notification;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.airguide.api.model.Element;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.api.notification.Alert;
import org.airguide.api.notification.Attachment;
import org.airguide.api.notification.Notification;
import org.airguide.wire.Text;

/** What a message says, with how it came. */
final class Message implements Notification {
  final Body body;
  final Arrival arrival;
  private final Key key;
  private final List<String> subjects;
  private final boolean repeat;

  Message(Body body, Arrival arrival, String origin, Collection<String> subjects, boolean repeat) {
    this.body = body;
    this.arrival = arrival;
    this.key = new Key(origin, body.id);
    this.subjects = Collections.unmodifiableList(new ArrayList<>(subjects));
    this.repeat = repeat;
  }

  /** An alert's ids are its issuer's, by whatever way it comes. */
  static Message of(Body body, Arrival arrival) {
    Set<String> subjects = new LinkedHashSet<>(body.subjects);
    subjects.addAll(arrival.services);
    String origin = body.alert.map(alert -> "aeat:" + alert.issuer()).orElse(arrival.origin);
    return new Message(body, arrival, origin, subjects, false);
  }

  Message under(String origin) {
    return new Message(body, arrival, origin, subjects, repeat);
  }

  Message repeated() {
    return new Message(body, arrival, key.origin(), subjects, true);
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
    return body.presentation;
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
    return Text.excerpt(body.id) + (body.alert.isPresent() ? "" : " version " + body.version);
  }
}
