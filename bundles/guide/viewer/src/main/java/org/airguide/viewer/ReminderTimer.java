package org.airguide.viewer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.notification.Inbox;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.Notifications;
import org.airguide.api.viewer.Reminder;
import org.airguide.base.io.IoRunnable;
import org.airguide.base.model.RatingAges;

/**
 * Fires the reminders. It looks only a little way ahead, and again when the guide or a profile has
 * changed, so that a guide of any size costs it little.
 */
final class ReminderTimer {
  private static final long LOOK_AHEAD_SECONDS = 1800;

  /** Changes come in runs, and one look does for a run. */
  private static final long QUIET_MILLIS = 5000;

  private static final long RETRY_SECONDS = 60;

  private final ProfileService profiles;
  private final Supplier<Optional<Notifications>> notifications;
  private final AtomicBoolean changed = new AtomicBoolean(true);
  private long lookedAtMillis = -QUIET_MILLIS;
  private long lookedAt;
  private long dueAt;

  ReminderTimer(ProfileService profiles, Supplier<Optional<Notifications>> notifications) {
    this.profiles = profiles;
    this.notifications = notifications;
  }

  void changed() {
    changed.set(true);
  }

  void profilesChanged() {
    changed();
    deleteBarredNotices();
  }

  /** Call it about once a second, on one thread. */
  void tick() {
    // The inbox may have been read from flash, or have got a notice as the limit changed.
    deleteBarredNotices();
    Instant now = profiles.clock.now().orElse(null);
    long elapsed = profiles.clock.elapsedMillis();
    // A recording's time is not the viewer's.
    if (now == null || profiles.clock.followsRecording()) {
      return;
    }
    long second = now.getEpochSecond();
    if (second < dueAt
        && second >= lookedAt
        && !(changed.get() && elapsed - lookedAtMillis >= QUIET_MILLIS)) {
      return;
    }
    changed.set(false);
    lookedAtMillis = elapsed;
    lookedAt = second;
    dueAt = second + LOOK_AHEAD_SECONDS;
    for (StoredProfile profile : profiles.stored()) {
      try {
        if (!profile.isBlank()) {
          List<IoRunnable> steps = profiles.guide.ask(view -> review(profile, view, now));
          for (IoRunnable step : steps) {
            step.run();
          }
        }
      } catch (IOException | UncheckedIOException e) {
        profiles.findings.report(
            ViewerFinding.NOT_KEPT, "the reminders", String.valueOf(e.getMessage()));
        dueAt = second + RETRY_SECONDS;
      }
    }
  }

  /** Gives what is to be done once the question is over. */
  private List<IoRunnable> review(StoredProfile profile, GuideView view, Instant now) {
    ProfileLineup lineup = profile.lineup(view);
    ReminderFinder finder = new ReminderFinder(view, lineup, now);
    Instant horizon = now.plusSeconds(LOOK_AHEAD_SECONDS + profiles.leadSeconds + 1);
    List<IoRunnable> steps = new ArrayList<>();
    steps.add(() -> profile.refresh(lineup.index));
    for (ReminderEntry kept : profile.entries()) {
      ReminderFinder.Found found = finder.find(kept, horizon);
      Programme programme = found.programme.orElse(null);
      Optional<ServiceIdentity> service =
          programme == null ? kept.service : lineup.index.identity(programme.service());
      if (!service.isPresent() || (programme == null && kept.kind != Reminder.Kind.PROGRAMME)) {
        continue;
      }
      // The notice is shown to whoever is watching.
      int age =
          programme != null
              ? RatingAges.leastAge(lineup.ratingsOf(programme))
              : kept.wasBarred ? Integer.MAX_VALUE : ProfileService.limitOf(profile);
      boolean isNamed = age <= ProfileService.limitOf(profiles.current());
      String title =
          programme == null ? kept.showing.title : programme.title(lineup.viewer.languages());
      Showing showing =
          programme == null || !programme.content().isPresent()
              ? kept.showing
              : new Showing(programme);
      Function<ReminderNotice, byte[]> notice =
          kind ->
              isNamed
                  ? kind.document(
                      kept.id, showing, ServiceIdentity.cut(title), age, service.get(), now)
                  : kind.document(kept.id, showing, "", 0, service.get(), now);
      boolean withdrawn = found.state == Reminder.State.WITHDRAWN;
      boolean isOver = now.getEpochSecond() >= Math.max(showing.stop, showing.start + 60);
      long due = showing.start - profiles.leadSeconds;
      if (isOver && !profiles.clock.steadyNow().isPresent()) {
        dueAt = Math.min(dueAt, now.getEpochSecond() + RETRY_SECONDS);
      } else if (isOver && kept.isWithdrawn && programme == null) {
        steps.add(() -> profile.replace(kept, null));
      } else if (withdrawn && !kept.isWithdrawn) {
        steps.add(
            () ->
                tell(
                    notice.apply(ReminderNotice.WITHDRAWN),
                    () -> profile.replace(kept, kept.with(copy -> copy.isWithdrawn = true))));
      } else if (withdrawn || (kept.isWithdrawn && programme == null)) {
        dueAt = Math.min(dueAt, Math.max(showing.stop, now.getEpochSecond() + RETRY_SECONDS));
      } else if (now.getEpochSecond() >= due) {
        ReminderNotice kind =
            isOver
                ? ReminderNotice.MISSED
                : found.state == Reminder.State.OUT_OF_REACH
                    ? ReminderNotice.OUT_OF_REACH
                    : ReminderNotice.DUE;
        ReminderEntry next =
            programme == null || kept.kind == Reminder.Kind.PROGRAMME
                ? null
                : kept.after(programme);
        steps.add(() -> tell(notice.apply(kind), () -> profile.replace(kept, next)));
      } else {
        dueAt = Math.min(dueAt, due);
        if (kept.kind == Reminder.Kind.PROGRAMME
            && (kept.isWithdrawn || !showing.equals(kept.showing))) {
          ReminderEntry followed =
              kept.with(
                  copy -> {
                    copy.showing = showing;
                    copy.isWithdrawn = false;
                  });
          steps.add(() -> profile.replace(kept, followed));
        }
      }
    }
    return steps;
  }

  /**
   * The notification is recorded first, so that a power cut in between neither loses nor repeats
   * it.
   */
  private void tell(byte[] document, IoRunnable then) throws IOException {
    Optional<Notifications> service = notifications.get();
    if (service.isPresent()) {
      service.get().offer(document, Notification.Path.HOST, Notification.REMINDER, true);
      service.get().flush();
      then.run();
    }
  }

  /** The inbox is shared, so it must not name what the profile in use bars. */
  private void deleteBarredNotices() {
    int limit = ProfileService.limitOf(profiles.current());
    Inbox inbox = notifications.get().map(Notifications::inbox).orElse(null);
    if (limit < Integer.MAX_VALUE && inbox != null) {
      for (Notification notice : inbox.messages()) {
        if (notice.isReminder() && ReminderNotice.leastAge(notice) > limit) {
          inbox.delete(notice.key());
        }
      }
    }
  }
}
