package org.airguide.base.model;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.model.Area;
import org.airguide.api.model.Described;
import org.airguide.api.model.Popularity;

/** A service or content with empty answers for what only OMA says. */
public interface PlainDescribed extends Described {
  @Override
  default boolean isEmergency() {
    return false;
  }

  @Override
  default Map<String, Set<String>> audience() {
    return Collections.emptyMap();
  }

  @Override
  default Optional<Area> area() {
    return Optional.empty();
  }

  @Override
  default Optional<Popularity> popularity() {
    return Optional.empty();
  }
}
