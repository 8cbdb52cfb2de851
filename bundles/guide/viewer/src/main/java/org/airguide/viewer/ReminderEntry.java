package org.airguide.viewer;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Content;
import org.airguide.api.viewer.Reminder;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;

/** A reminder as it is kept. It is changed only as a fresh copy. */
final class ReminderEntry {
  private static final int MAX_EPISODES = 100;

  /** Their order is stored. */
  private static final List<Reminder.Kind> KINDS =
      Arrays.asList(Reminder.Kind.PROGRAMME, Reminder.Kind.SERIES, Reminder.Kind.SEARCH);

  final String id;
  final Reminder.Kind kind;

  /** The series' title, the words of the search, or the programme's title when it was set. */
  final String title;

  final String seriesId;

  /** A search has none. */
  Optional<ServiceIdentity> service;

  /** The programme. For a series or a search, the last that it has fired for. */
  Showing showing = Showing.before(Instant.EPOCH);

  /** Whether its service had no other showing like it, so that any such is this one, moved. */
  boolean isUnique;

  /** Whether the viewer has been told that the programme is withdrawn. */
  boolean isWithdrawn;

  /** Whether it was set with the PIN, for a programme that its profile may not see. */
  boolean wasBarred;

  /** The last episodes that a series has fired for, so that a repeat is passed over. */
  List<Long> episodes = Collections.emptyList();

  ReminderEntry(
      String id,
      Reminder.Kind kind,
      String title,
      String seriesId,
      Optional<ServiceIdentity> service) {
    this.id = id;
    this.kind = kind;
    this.title = title;
    this.seriesId = seriesId;
    this.service = service;
  }

  static ReminderEntry read(String id, FieldReader in) {
    Reminder.Kind kind = KINDS.get(in.u8());
    ReminderEntry entry =
        new ReminderEntry(
            id,
            kind,
            in.text(),
            in.text(),
            kind == Reminder.Kind.SEARCH ? Optional.empty() : Optional.of(new ServiceIdentity(in)));
    entry.showing = new Showing(in);
    entry.isUnique = in.u8() != 0;
    entry.isWithdrawn = in.u8() != 0;
    entry.wasBarred = in.u8() != 0;
    entry.episodes = new ArrayList<>();
    for (int left = in.count(); left > 0; left--) {
      entry.episodes.add(in.signed());
    }
    return entry;
  }

  void write(FieldWriter out) {
    out.u8(KINDS.indexOf(kind)).text(title).text(seriesId);
    service.ifPresent(one -> one.write(out));
    showing.write(out);
    out.u8(isUnique ? 1 : 0).u8(isWithdrawn ? 1 : 0).u8(wasBarred ? 1 : 0);
    out.varint(episodes.size());
    episodes.forEach(out::signed);
  }

  ReminderEntry with(Consumer<ReminderEntry> change) {
    ReminderEntry copy = new ReminderEntry(id, kind, title, seriesId, service);
    copy.showing = showing;
    copy.isUnique = isUnique;
    copy.isWithdrawn = isWithdrawn;
    copy.wasBarred = wasBarred;
    copy.episodes = episodes;
    change.accept(copy);
    return copy;
  }

  /** A series or a search, once it has fired for a programme. */
  ReminderEntry after(Programme programme) {
    List<Long> seen = new ArrayList<>(episodes);
    long episode = Showing.episodeOf(programme, false);
    if (kind == Reminder.Kind.SERIES && episode != 0) {
      seen.add(episode);
    }
    return with(
        copy -> {
          copy.showing = new Showing(programme);
          copy.episodes = seen.subList(Math.max(0, seen.size() - MAX_EPISODES), seen.size());
        });
  }

  List<ServiceIdentity> servicesIn(ServiceIndex index) {
    return service.map(index::find).orElse(Collections.emptyList());
  }

  boolean isAt(Programme programme) {
    return programme.start().getEpochSecond() == showing.start
        && programme.contentId().equals(showing.contentId);
  }

  /** The series' id decides where both have one, and else the title. */
  boolean isOfSeries(Programme programme) {
    Optional<String> other =
        seriesId.isEmpty() ? Optional.empty() : programme.content().flatMap(Content::seriesId);
    return other
        .map(seriesId::equals)
        .orElseGet(() -> Showing.titleOf(programme).equalsIgnoreCase(title));
  }
}
