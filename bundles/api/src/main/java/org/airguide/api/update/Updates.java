package org.airguide.api.update;

import org.osgi.annotation.versioning.ProviderType;

/** The service that keeps a unit's release up to date. Any thread may call it. */
@ProviderType
public interface Updates {
  /** How things stand. It never blocks. */
  UpdateStatus status();

  /** Looks at every source soon. It only prompts: what is found is verified as always. */
  void check();
}
