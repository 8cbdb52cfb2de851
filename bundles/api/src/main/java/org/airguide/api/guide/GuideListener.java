package org.airguide.api.guide;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Register one as a service to hear when answers may have changed: after an update, when a version
 * begins or expires, and when the receiver moves into or out of an area. Changes that come while it
 * is busy are merged into one, and it holds up no one else.
 */
@ConsumerType
public interface GuideListener {
  void changed(GuideChange change);
}
