package org.airguide.viewer;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.airguide.api.guide.Programme;
import org.airguide.api.viewer.Reminder;

/** A reminder with what one state of the guide says of it. */
final class ReminderState implements Reminder {
  private final ReminderEntry entry;
  private final ReminderFinder.Found found;
  private final String title;
  private final String serviceName;
  private final long leadSeconds;

  ReminderState(
      ReminderEntry entry, ReminderFinder.Found found, ProfileLineup lineup, long leadSeconds) {
    this.entry = entry;
    this.found = found;
    this.leadSeconds = leadSeconds;
    List<String> languages = lineup.viewer.languages();
    title =
        found
            .programme
            .filter(any -> entry.kind == Kind.PROGRAMME)
            .map(one -> one.title(languages))
            .orElse(
                entry.wasBarred
                        && !found.programme.isPresent()
                        && !lineup.viewer.ratingLimits().isEmpty()
                    ? ""
                    : entry.title);
    serviceName =
        found
            .programme
            .flatMap(one -> lineup.index.service(one.service()))
            .map(service -> service.names().in(languages))
            .orElse(entry.service.map(service -> service.name).orElse(""));
  }

  @Override
  public String id() {
    return entry.id;
  }

  @Override
  public Kind kind() {
    return entry.kind;
  }

  @Override
  public State state() {
    return entry.isWithdrawn && !found.programme.isPresent() ? State.WITHDRAWN : found.state;
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public String serviceName() {
    return serviceName;
  }

  @Override
  public Optional<Programme> next() {
    return found.programme;
  }

  @Override
  public Optional<Instant> due() {
    Optional<Instant> start = found.programme.map(Programme::start);
    if (!start.isPresent() && entry.kind == Kind.PROGRAMME && state() != State.WITHDRAWN) {
      start = Optional.of(Instant.ofEpochSecond(entry.showing.start));
    }
    return start.map(time -> time.minusSeconds(leadSeconds));
  }
}
