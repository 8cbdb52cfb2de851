package org.airguide.api.guide;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ProviderType;

/** One showing of a piece of content on a service. */
@ProviderType
public interface Programme {
  Key service();

  Instant start();

  /**
   * Where the guide gives none: after its length, or else at the next start, or else at its own.
   */
  Instant stop();

  String contentId();

  /** Empty while its description has not arrived. */
  Optional<Content> content();

  /** The schedules that place it here. There is none if its content gives its own times. */
  List<String> scheduleIds();

  /** Whether its schedule or its content says that it has been broadcast before. */
  default boolean isRepeat() {
    return content().filter(content -> content.flags().contains(Content.Flag.REPEAT)).isPresent();
  }

  /** Its title in the best of these languages. Empty while its description has not arrived. */
  default String title(List<String> languages) {
    return content().map(content -> content.names().in(languages)).orElse("");
  }
}
