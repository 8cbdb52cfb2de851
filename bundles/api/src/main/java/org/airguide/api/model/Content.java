package org.airguide.api.model;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.airguide.api.delivery.FileEntry;
import org.osgi.annotation.versioning.ProviderType;

/** A programme's description, or a file's. A {@link Schedule} places it in time. */
@ProviderType
public interface Content extends Described {
  /** What a guide may mark a programme with. One that is absent may only have gone unsaid. */
  enum Flag {
    /** Subtitles or captions. */
    SUBTITLES,
    AUDIO_DESCRIPTION,
    /** Some formats say this of a showing, so a listing asks {@code Programme.isRepeat}. */
    REPEAT
  }

  List<String> serviceIds();

  /** The times to display, which stand in where no schedule places it. */
  Span times();

  Optional<Duration> length();

  /** The title of this episode of a series, if it has one of its own. */
  default Texts episodeTitles() {
    return new Texts(Collections.emptyMap());
  }

  /** Its place in a series, by XMLTV's systems, such as {@code onscreen} and {@code xmltv_ns}. */
  default Map<String, String> episodeNumbers() {
    return Collections.emptyMap();
  }

  /** What the episodes of its series have in common, such as a series CRID. */
  default Optional<String> seriesId() {
    return Optional.empty();
  }

  /** Its season, from 1. */
  default OptionalInt season() {
    return XmltvNumbers.field(episodeNumbers(), 0);
  }

  /** Its number, from 1, in its season or else in its series. */
  default OptionalInt episode() {
    return XmltvNumbers.field(episodeNumbers(), 1);
  }

  /** Which part it is, from 1, of an episode or a film that is shown in several. */
  default OptionalInt part() {
    return XmltvNumbers.field(episodeNumbers(), 2);
  }

  /** When it was made. */
  default OptionalInt year() {
    return OptionalInt.empty();
  }

  /** In the order of the guide, and a hundred at most. */
  default List<Credit> credits() {
    return Collections.emptyList();
  }

  default Set<Flag> flags() {
    return Collections.emptySet();
  }

  /** Its files, where they travel without a file table. */
  List<FileEntry> files();
}
