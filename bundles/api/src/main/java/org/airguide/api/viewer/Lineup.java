package org.airguide.api.viewer;

import java.util.List;
import java.util.Optional;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.osgi.annotation.versioning.ProviderType;

/**
 * A profile's channels, as of one question. It may be kept until the guide or the profile changes.
 */
@ProviderType
public interface Lineup {
  /** In the viewer's order, less the hidden ones. */
  List<Service> services();

  /** Those of {@link #services} that are favourites. */
  List<Service> favourites();

  List<Service> hidden();

  boolean isFavourite(Key service);

  boolean isHidden(Key service);

  /**
   * Whether its ratings, or its service's, are within the age limit. It is quick enough for a grid.
   */
  boolean allows(Programme programme);

  /** The id of the reminder for this very showing. */
  Optional<String> reminderFor(Programme programme);

  /** The id of the reminder for its series. */
  Optional<String> seriesReminderFor(Programme programme);
}
