package org.airguide.api.delivery;

import org.airguide.api.Subscription;
import org.osgi.annotation.versioning.ProviderType;

/** Takes what a {@link Discovery} finds. Any thread may call it. */
@ProviderType
public interface Announcements {
  /** Publishes an entry point, until the result is closed or the discovery ends. */
  Subscription entryPoint(EntryPoint entryPoint);
}
