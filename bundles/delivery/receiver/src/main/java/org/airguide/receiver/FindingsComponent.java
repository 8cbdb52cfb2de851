package org.airguide.receiver;

import org.airguide.api.finding.FindingListener;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Findings;
import org.airguide.api.time.ReceiverClock;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Publishes the book of findings, and tells it of listeners. */
@Component(
    service = {Findings.class, FindingLog.class},
    immediate = true)
public final class FindingsComponent extends FindingCounter {
  @Activate
  public FindingsComponent(@Reference ReceiverClock clock) {
    super(clock);
  }

  @Override
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public synchronized void addListener(FindingListener listener) {
    super.addListener(listener);
  }

  @Override
  public synchronized void removeListener(FindingListener listener) {
    super.removeListener(listener);
  }

  @Deactivate
  void deactivate() {
    close();
  }
}
