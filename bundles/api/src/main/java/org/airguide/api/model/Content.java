package org.airguide.api.model;

import java.time.Duration;
import java.util.List;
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

  /** Its files, where they travel without a file table. */
  List<FileEntry> files();
}
