package org.airguide.api.delivery;

import java.util.List;
import org.airguide.api.Subscription;
import org.osgi.annotation.versioning.ProviderType;

/** A live FLUTE session whose objects may be finished by other means. Any thread may call it. */
@ProviderType
public interface Repairable extends Subscription {
  /** The objects that a file table describes and a listener awaits, as they are now. */
  List<Unfinished> unfinished();
}
