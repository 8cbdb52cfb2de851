package org.airguide.api.headend;

import java.net.URI;
import java.time.Instant;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.bearer.Flow;
import org.airguide.api.notification.NotificationChannel;
import org.osgi.annotation.versioning.ProviderType;

/** A guide as it is to be sent, and the user's choices. */
@ProviderType
public interface GuideEdition {
  /** It may be gone through more than once, and may make each group only when it is reached. */
  Iterable<FragmentGroup> groups();

  String dialect();

  /** Where the guide goes. A format may use further flows, such as a well-known one. */
  Flow flow();

  Instant now();

  /** Where receivers can send queries, if they can. Paths below it reach the format too. */
  Optional<URI> url();

  /** The associated delivery procedure that leads to this head-end's file repair, if it has any. */
  default Optional<byte[]> repairProcedure() {
    return Optional.empty();
  }

  /** The general notifications to announce, if the head-end has any. */
  default Optional<NotificationChannel> notifications() {
    return Optional.empty();
  }

  /** Whether a change is to be sent as a partial update. A dialect that has none refuses. */
  boolean wantsPartialUpdates();

  /** The percentage of units that are declared and served, but kept off the air. */
  int offAirPercent();

  VersionRegistry versions();

  /** The codes of the findings to provoke on purpose, from among {@link GuideWriter#faults}. */
  default Set<String> faults() {
    return Collections.emptySet();
  }
}
