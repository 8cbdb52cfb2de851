package org.airguide.viewer;

import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Content;
import org.airguide.base.bytes.KeyHash;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;
import org.jspecify.annotations.Nullable;

/** What a programme is known by once its time or its id may have changed. */
final class Showing {
  private static final String PROVIDER = "dd_progid";

  final String contentId;
  final String title;
  final long start;
  final long stop;

  /** A hash of what tells its episode from the others of its title, or 0 if nothing does. */
  final long episode;

  private Showing(String contentId, String title, long start, long stop, long episode) {
    this.contentId = contentId;
    this.title = title;
    this.start = start;
    this.stop = stop;
    this.episode = episode;
  }

  Showing(Programme programme) {
    this(
        programme.contentId(),
        titleOf(programme),
        programme.start().getEpochSecond(),
        programme.stop().getEpochSecond(),
        episodeOf(programme, true));
  }

  Showing(FieldReader in) {
    this(in.text(), in.text(), in.signed(), in.signed(), in.signed());
  }

  /** For a new series or search, which fires for nothing that has begun by then. */
  static Showing before(Instant time) {
    return new Showing("", "", time.getEpochSecond(), time.getEpochSecond(), 0);
  }

  /** The first that was broadcast, so that it is the same whatever the viewer's languages. */
  static String titleOf(Programme programme) {
    return ServiceIdentity.cut(programme.title(Collections.emptyList()));
  }

  /**
   * Its number or title within the series, or else its global id.
   *
   * @param orDescription whether the description may stand in, which many episodes can share
   */
  static long episodeOf(Programme programme, boolean orDescription) {
    Content content = programme.content().orElse(null);
    if (content == null) {
      return 0;
    }
    Map<String, String> numbers = content.episodeNumbers();
    boolean isGeneric = isGeneric(programme);
    // A season alone, or a database's id for the series, is the same for many episodes.
    boolean isNumbered =
        content.episode().isPresent() || (numbers.containsKey(PROVIDER) && !isGeneric);
    String mark = (isNumbered ? String.join("\n", numbers.values()) : "") + content.episodeTitles();
    if (mark.isEmpty()) {
      mark =
          content
              .globalId()
              .filter(any -> !isGeneric)
              .orElse(orDescription ? content.descriptions().toString() : "");
    }
    return mark.isEmpty() ? 0 : KeyHash.of(mark);
  }

  /** Whether its content stands for any episode, as one with a listings provider's SH id does. */
  static boolean isGeneric(Programme programme) {
    return programme
        .content()
        .filter(content -> content.episodeNumbers().getOrDefault(PROVIDER, "").startsWith("SH"))
        .isPresent();
  }

  void write(FieldWriter out) {
    out.text(contentId).text(title).signed(start).signed(stop).signed(episode);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof Showing)) {
      return false;
    }
    Showing that = (Showing) other;
    return start == that.start
        && stop == that.stop
        && episode == that.episode
        && contentId.equals(that.contentId)
        && title.equals(that.title);
  }

  @Override
  public int hashCode() {
    return Objects.hash(contentId, start);
  }
}
