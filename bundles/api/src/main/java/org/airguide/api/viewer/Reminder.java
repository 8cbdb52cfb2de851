package org.airguide.api.viewer;

import java.time.Instant;
import java.util.Optional;
import org.airguide.api.guide.Programme;
import org.osgi.annotation.versioning.ProviderType;

/** A reminder as it stood at one moment. When it fires, it is a notification. */
@ProviderType
public interface Reminder {
  /** What it is for. */
  enum Kind {
    PROGRAMME,
    SERIES,
    SEARCH
  }

  /** What the guide says of it. */
  enum State {
    /** It has a time. */
    SET,
    /** The guide has no further showing of its series or search yet. */
    WAITING,
    /** Its programme is no longer in the guide. It is set again if that comes back. */
    WITHDRAWN,
    /** Its service cannot be received here. */
    OUT_OF_REACH
  }

  String id();

  Kind kind();

  State state();

  /**
   * The programme's title, or the words of the search. Empty for a barred one that has no showing.
   */
  String title();

  /** Empty for a search that is waiting. */
  String serviceName();

  /** The showing that it will fire for, if the guide has it. */
  Optional<Programme> next();

  /** When it fires. */
  Optional<Instant> due();
}
