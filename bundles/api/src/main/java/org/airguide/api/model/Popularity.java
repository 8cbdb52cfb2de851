package org.airguide.api.model;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import org.osgi.annotation.versioning.ProviderType;

/** What audiences made of something. */
@ProviderType
public interface Popularity {
  /** From 0 to 1. */
  OptionalDouble rating();

  OptionalLong views();

  OptionalLong discussions();

  Optional<Instant> sampled();
}
