package org.airguide.api.guide;

import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ProviderType;

/** What to ask again. */
@ProviderType
public interface GuideChange {
  /** False if only programmes changed, so that the list of services stands. */
  boolean affectsServiceList();

  /** False if this service's programmes and details are as they were. */
  boolean affects(Key service);
}
