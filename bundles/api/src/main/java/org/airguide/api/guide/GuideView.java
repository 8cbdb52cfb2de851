package org.airguide.api.guide;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.notification.NotificationChannel;
import org.osgi.annotation.versioning.ProviderType;

/** The guide at one moment, for the length of one question. */
@ProviderType
public interface GuideView {
  /** The time that the answers are for, unless it is unknown. */
  Optional<Instant> time();

  /**
   * The services to list, in the viewer's order, then by weight, channel number and name. Those
   * that are hidden, meant for another audience, not offered here or out of reach are left out.
   */
  List<Service> services(Viewer viewer);

  /**
   * The services that are kept but cannot be received here, since others are now heard in their
   * place. They are chosen and sorted as {@link #services} are.
   */
  List<Service> servicesOutOfReach(Viewer viewer);

  /**
   * When a service's guide was last heard, unless the time was unknown. After a power cut it may be
   * up to a day early.
   */
  Optional<Instant> lastHeard(Key service);

  /** A service's programmes that overlap a span, by start, stop and content id. */
  default List<Programme> programmes(Key service, Span span) {
    List<Programme> found = new ArrayList<>();
    programmes(service, span, found::add);
    return found;
  }

  /** Shows each such programme, without holding them all, until the visitor returns false. */
  void programmes(Key service, Span span, Predicate<? super Programme> visitor);

  NowNext nowNext(Key service);

  /**
   * The first programmes in a span whose title, description, episode title or credits have a word
   * that starts with each of these words. Those whose titles have them all come first, and each
   * group is in order of time. Case and accents do not matter, and no character is an operator.
   */
  default List<Programme> search(String words, Span span, int limit) {
    List<Programme> found = new ArrayList<>();
    search(words, span, programme -> found.size() < limit && found.add(programme));
    return found;
  }

  /** Shows each such programme, without holding them all, until the visitor returns false. */
  void search(String words, Span span, Predicate<? super Programme> visitor);

  /** As {@link #search(String, Span, int)}, but in titles alone. */
  default List<Programme> searchTitles(String words, Span span, int limit) {
    List<Programme> found = new ArrayList<>();
    searchTitles(words, span, programme -> found.size() < limit && found.add(programme));
    return found;
  }

  /** Shows each such programme, without holding them all, until the visitor returns false. */
  void searchTitles(String words, Span span, Predicate<? super Programme> visitor);

  /**
   * The first programmes in a span that show the same episode or film as this one, on any listed
   * service, in order of time.
   */
  default List<Programme> otherShowings(Programme programme, Span span, int limit) {
    return programme
        .content()
        .map(content -> new SeriesSearch(this, programme, content).otherShowings(span, limit))
        .orElseGet(ArrayList::new);
  }

  /**
   * The first showing in a span, after this one's start, of the episode that follows it. Where
   * there are no numbers, that is the next other programme of its series.
   */
  default Optional<Programme> nextEpisode(Programme programme, Span span) {
    return programme
        .content()
        .flatMap(content -> new SeriesSearch(this, programme, content).nextEpisode(span));
  }

  /** From the start of the first programme to the end of the last, if there is any. */
  Optional<Span> coverage();

  /** The origins that the guide holds fragments of. */
  List<String> origins();

  /** A fragment, if it is there and of this type. {@code Fragment.class} takes any. */
  <F extends Fragment> Optional<F> find(Key key, Class<F> type);

  /**
   * Shows each fragment of a type in order of arrival, hidden services too, without holding them
   * all.
   */
  <F extends Fragment> void forEach(Class<F> type, Consumer<? super F> action);

  /**
   * The bytes of a logo or picture, by its URI or, if it was broadcast, the last segment of that.
   */
  Optional<byte[]> picture(String origin, String uri);

  Completeness completeness();

  /** The ways to receive what a service has on now that suit the device, best first. */
  List<Tuning> tunings(Key service, Viewer viewer);

  /**
   * The ways to receive a programme that the viewer picked, best first, even if it is not on yet.
   */
  List<Tuning> tunings(Programme programme, Viewer viewer);

  /** Whether what a service has on now may be shown. */
  Permission permission(Key service, Viewer viewer);

  Permission permission(Programme programme, Viewer viewer);

  /** Everything on sale, by weight. */
  List<Offer> offers(Viewer viewer);

  /** The offers that include a whole service, directly or in a bundle. */
  List<Offer> offers(Key service, Viewer viewer);

  /** The offers that include a programme, its schedule or its service. */
  List<Offer> offers(Programme programme, Viewer viewer);

  /** A service's preview for a use. The one for zapping or a blackout is its best access's. */
  Optional<Preview> preview(Key service, Preview.Usage usage, Viewer viewer);

  /** A programme's preview for a use, or else its schedule's, or else its service's. */
  Optional<Preview> preview(Programme programme, Preview.Usage usage, Viewer viewer);

  /** The interactivity that is active on a service now, highest priority first. */
  List<Interactivity> interactivities(Key service);

  /** The file sessions that may carry an interactivity's documents and media. */
  List<SessionRequest> sessions(Interactivity interactivity);

  /** Where general notifications come, as descriptors say. */
  List<NotificationChannel> notificationChannels();

  /** Where a service's own notifications come, those of a notification service too. */
  List<NotificationChannel> notificationChannels(Key service);

  /** A service's content that is sent as files ahead of time, by its first distribution. */
  List<Schedule.Entry> cachecasts(Key service);
}
