package org.airguide.api.headend;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ConsumerType;

/** Packs a guide for broadcast and for queries. A format registers one as a service. */
@ConsumerType
public interface GuideWriter {
  /** The names that it goes by, such as {@code oma} and {@code oma-draft}. */
  List<String> dialects();

  /** The dialect that is sent when none is named. One writer has it. */
  default Optional<String> defaultDialect() {
    return Optional.empty();
  }

  /** The codes of the findings that it can provoke in a dialect, for testing receivers. */
  default List<String> faults(String dialect) {
    return Collections.emptyList();
  }

  /**
   * Writes one whole edition. It is called again after each change, and then gives an unchanged
   * object the same session, TOI and bytes.
   *
   * @return what answers this edition's queries under {@link GuideEdition#url}, from many threads.
   *     Without a URL it is not used, so it need keep nothing.
   * @throws IOException naming a fragment that cannot be sent, and why
   */
  HttpEndpoint write(GuideEdition edition, CarouselSink out) throws IOException;
}
