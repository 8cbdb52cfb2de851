package org.airguide.api.format;

import org.airguide.api.Subscription;
import org.airguide.api.delivery.EntryPoint;
import org.osgi.annotation.versioning.ConsumerType;

/** A format at work. Every method is called on the receiver's worker. */
@ConsumerType
public interface Reception extends Subscription {
  /** Receives the guide that starts at an entry point, if it is of this format. */
  Subscription follow(EntryPoint entryPoint);

  /** Counts what recordings hold of an entry point to its origin, and opens nothing. */
  Subscription attribute(EntryPoint entryPoint);

  /** Tells that time has passed, so that other groups may have become of interest. */
  void tick();
}
