package org.airguide.api.guide;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.model.Area;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Terms;
import org.osgi.annotation.versioning.ProviderType;

/** Whether something may be shown to a viewer, here. */
@ProviderType
public interface Permission {
  /** A reason not to show it. */
  enum Bar {
    /** The service is hidden, or absent. */
    HIDDEN,
    RATING,
    AUDIENCE,
    AREA,
    /** Terms of use need the viewer's consent first. */
    TERMS
  }

  /** Empty if it may be shown. */
  Set<Bar> bars();

  /** The strictest rating that applies, in each system. */
  List<Rating> ratings();

  /** An unknown verdict bars nothing. */
  Area.Verdict area();

  /** The terms to show first, each in the viewer's best language, less those already accepted. */
  List<Terms> terms();

  /** What to tell the viewer, if the guide says. A schedule's word overrides its service's. */
  Optional<Boolean> isScrambled();

  /** Whether it costs nothing, in the same way. */
  Optional<Boolean> isFree();
}
