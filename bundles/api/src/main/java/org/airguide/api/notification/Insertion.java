package org.airguide.api.notification;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.osgi.annotation.versioning.ProviderType;

/** Stored auxiliary data, such as an advertisement, that a player is asked to insert. */
@ProviderType
public interface Insertion {
  /** The message that asks. Its subjects are the service or content to insert into. */
  Notification trigger();

  /** The stored files that passed the trigger's filters. There is at least one. */
  List<Attachment> files();

  /** When to start, in live content. With neither this nor a segment, it is at once. */
  Optional<Instant> time();

  /** How many segments into stored content to start. */
  OptionalLong segment();

  Optional<Duration> duration();
}
