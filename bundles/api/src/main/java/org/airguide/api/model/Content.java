package org.airguide.api.model;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.delivery.FileEntry;
import org.osgi.annotation.versioning.ProviderType;

/** A programme's description, or a file's. A {@link Schedule} places it in time. */
@ProviderType
public interface Content extends Described {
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

  /** Its files, where they travel without a file table. */
  List<FileEntry> files();
}
