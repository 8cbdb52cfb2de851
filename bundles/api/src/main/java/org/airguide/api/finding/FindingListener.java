package org.airguide.api.finding;

import org.osgi.annotation.versioning.ConsumerType;

/**
 * Register one as a service to hear of findings. A flood of one code is thinned out, and {@link
 * FindingLog} still counts it all.
 */
@ConsumerType
public interface FindingListener {
  void found(Finding finding);
}
