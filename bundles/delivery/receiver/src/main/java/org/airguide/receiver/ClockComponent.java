package org.airguide.receiver;

import org.airguide.api.time.HostTime;
import org.airguide.api.time.ReceiverClock;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Publishes the clocks, and tells them of hosts that know the time. */
@Component(
    service = {ReceiverClock.class, ReceiverClocks.class},
    immediate = true)
public final class ClockComponent extends ReceiverClocks {
  @Override
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addHost(HostTime host) {
    super.addHost(host);
  }

  @Override
  public void removeHost(HostTime host) {
    super.removeHost(host);
  }
}
