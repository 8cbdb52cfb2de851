package org.airguide.api.guide;

import java.util.List;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ProviderType;

/** How much of what was announced has arrived. */
@ProviderType
public interface Completeness {
  /** Whether the broadcaster has said what the guide holds, and all of that is here. */
  boolean isComplete();

  /** The fragments declared, within the groups that this receiver takes. */
  long declared();

  /** The declared fragments that are absent, or are shown in another version. */
  long missing();

  /** The descriptors and units that are announced, or contested, and must still be heard. */
  int awaitedDescriptors();

  /** The fragments that missed an update, and are asked for again. */
  List<Key> stale();
}
