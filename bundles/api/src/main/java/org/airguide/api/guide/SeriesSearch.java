package org.airguide.api.guide;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.airguide.api.model.Content;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;

/**
 * Finds the programmes that are related to one. It looks through its own service, and through the
 * index of titles for the rest.
 */
final class SeriesSearch {
  private static final int MOST_TITLES = 8;

  /** So many characters cannot be more words than a search takes. */
  private static final int SEARCHED_CHARACTERS = 60;

  private static final String CRID = "crid://";
  private static final String PROVIDER = "dd_progid";
  private static final int NOT_NEXT = Integer.MAX_VALUE;
  private static final Comparator<Programme> BY_START =
      Comparator.comparing(Programme::start)
          .thenComparing(one -> one.service().origin())
          .thenComparing(one -> one.service().id())
          .thenComparing(Programme::contentId);

  private final GuideView view;
  private final Programme given;
  private final Content own;
  private final Set<String> titles;

  SeriesSearch(GuideView view, Programme given, Content own) {
    this.view = view;
    this.given = given;
    this.own = own;
    titles = keys(own.names());
  }

  List<Programme> otherShowings(Span span, int limit) {
    TreeSet<Programme> found = new TreeSet<>(BY_START);
    visit(
        span,
        one -> {
          if (BY_START.compare(one, given) != 0
              && isSame(one)
              && found.add(one)
              && found.size() > limit) {
            found.pollLast();
          }
          return found.size() < limit || (limit > 0 && !one.start().isAfter(found.last().start()));
        });
    return new ArrayList<>(found);
  }

  Optional<Programme> nextEpisode(Span span) {
    TreeSet<Programme> best =
        new TreeSet<>(
            Comparator.comparingInt(this::distance)
                .thenComparing(Programme::start)
                .thenComparing(one -> !one.service().equals(given.service()))
                .thenComparing(BY_START));
    visit(
        span,
        one -> {
          if (one.start().isAfter(given.start())
              && isOfSeries(one)
              && distance(one) != NOT_NEXT
              && !isSame(one)
              && best.add(one)
              && best.size() > 1) {
            best.pollLast();
          }
          return true;
        });
    return best.stream().findFirst();
  }

  /** Shows runs of programmes that have a content, each in order of time, until it is refused. */
  private void visit(Span span, Predicate<Programme> visitor) {
    Set<String> searched = new TreeSet<>();
    addSearches(own, searched);
    boolean[] wanted = {true};
    view.programmes(
        given.service(),
        span,
        one -> {
          if (one.content().isPresent()) {
            // The series may go by other titles too.
            if (hasSeriesId(one)) {
              addSearches(one.content().get(), searched);
            }
            wanted[0] = wanted[0] && visitor.test(one);
          }
          return true;
        });
    for (String words : searched) {
      Predicate<Programme> known = one -> !one.content().isPresent() || visitor.test(one);
      if (words.codePoints().anyMatch(Character::isLetterOrDigit)) {
        view.searchTitles(words, span, known);
      } else {
        // The index has only words.
        view.services(Viewer.ANYONE)
            .forEach(service -> view.programmes(service.key(), span, known));
      }
    }
  }

  private boolean isSame(Programme programme) {
    Content other = programme.content().get();
    String id = own.globalId().orElse("");
    String otherId = other.globalId().orElse("");
    String listed = own.episodeNumbers().getOrDefault(PROVIDER, "SH");
    String otherListed = other.episodeNumbers().getOrDefault(PROVIDER, "SH");
    if (own.key().equals(other.key()) || (id.startsWith(CRID) && id.equals(otherId))) {
      return true;
    } else if (!listed.startsWith("SH") && !otherListed.startsWith("SH")) {
      return listed.equals(otherListed);
    } else if (!isOfSeries(programme)) {
      return false;
    } else if (!id.isEmpty() && id.equals(otherId)) {
      return true;
    } else if (own.episode().isPresent()
        && other.episode().isPresent()
        && own.season().isPresent() == other.season().isPresent()) {
      return place(own) == place(other);
    }
    Set<String> episodes = keys(own.episodeTitles());
    Set<String> otherEpisodes = keys(other.episodeTitles());
    if (!episodes.isEmpty() && !otherEpisodes.isEmpty()) {
      return episodes.removeAll(otherEpisodes);
    } else if (isEpisode(own)
        || isEpisode(other)
        || (id.startsWith(CRID)
            && otherId.startsWith(CRID)
            && programme.service().equals(given.service()))) {
      return false;
    }
    // A year tells a film from its remake.
    return (!own.year().isPresent() || !other.year().isPresent() || own.year().equals(other.year()))
        && keys(own.descriptions()).removeAll(keys(other.descriptions()));
  }

  /**
   * A CRID is of one season on one channel, so two that differ prove nothing. Nor do the ids of two
   * broadcasters, unless a listings provider gave them.
   */
  private boolean isOfSeries(Programme programme) {
    Content other = programme.content().get();
    String id = own.seriesId().orElse(CRID);
    String otherId = other.seriesId().orElse(CRID);
    boolean comparable =
        !id.startsWith(CRID)
            && !otherId.startsWith(CRID)
            && (isOfOrigin(programme) || (id.startsWith("SH") && otherId.startsWith("SH")));
    return hasSeriesId(programme) || (!comparable && keys(other.names()).removeAll(titles));
  }

  /** A CRID that still lacks its authority means something only in its own multiplex. */
  private boolean hasSeriesId(Programme programme) {
    return own.seriesId().isPresent()
        && own.seriesId().equals(programme.content().get().seriesId())
        && (!own.seriesId().get().startsWith("/") || isOfOrigin(programme));
  }

  private boolean isOfOrigin(Programme programme) {
    return programme.service().origin().equals(given.service().origin());
  }

  /** How far on in the series a programme is. Another channel may be showing any other season. */
  private int distance(Programme programme) {
    Content other = programme.content().get();
    boolean isHere = programme.service().equals(given.service());
    if (!own.episode().isPresent()
        || !other.episode().isPresent()
        || own.season().isPresent() != other.season().isPresent()) {
      boolean isRemake =
          !isEpisode(own)
              && !isEpisode(other)
              && own.year().isPresent()
              && other.year().isPresent()
              && !own.year().equals(other.year());
      return (isHere || hasSeriesId(programme))
              && !isRemake
              && (given.isRepeat() || !programme.isRepeat())
          ? NOT_NEXT - 1
          : NOT_NEXT;
    }
    int seasons = other.season().orElse(0) - own.season().orElse(0);
    int episodes = other.episode().getAsInt() - (seasons == 0 ? own.episode().getAsInt() : 0);
    long ahead = place(other) - place(own);
    return ahead > 0 && (isHere || (seasons <= 1 && episodes <= 1))
        ? (int) Math.min(ahead, NOT_NEXT - 2)
        : NOT_NEXT;
  }

  private static boolean isEpisode(Content content) {
    return content.episode().isPresent() || !content.episodeTitles().byLanguage().isEmpty();
  }

  /** Its season, number and part, as one number. */
  private static long place(Content content) {
    return (content.season().orElse(0) * 100_000L + content.episode().orElse(0)) * 100
        + content.part().orElse(1);
  }

  private static void addSearches(Content content, Set<String> searches) {
    for (String title : content.names().byLanguage().values()) {
      String words = bare(title);
      int length = Math.min(SEARCHED_CHARACTERS, words.codePointCount(0, words.length()));
      if (searches.size() < MOST_TITLES) {
        searches.add(words.substring(0, words.offsetByCodePoints(0, length)));
      }
    }
  }

  /** Each text without its case, spaces and punctuation, unless that is all that it has. */
  private static Set<String> keys(Texts texts) {
    Set<String> keys = new HashSet<>();
    for (String text : texts.byLanguage().values()) {
      StringBuilder key = new StringBuilder();
      bare(text)
          .codePoints()
          .filter(c -> Character.isAlphabetic(c) || Character.isDigit(c))
          .forEach(key::appendCodePoint);
      keys.add(key.length() == 0 ? text : key.toString());
    }
    return keys;
  }

  /** British guides mark a first showing in its title. */
  private static String bare(String title) {
    return title.substring(title.startsWith("New: ") ? 5 : 0).toLowerCase(Locale.ROOT);
  }
}
