package org.airguide.dvbh;

import java.io.IOException;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.api.time.ReceiverClock;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.wire.port.DrivenBearer;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Wires the bearer to the tuner drivers that are present. */
@Component(configurationPid = "org.airguide.dvbh", property = "airguide.bearer=dvb-h")
public final class BearerComponent implements Bearer {
  private final DvbBearer bearer;

  @Activate
  public BearerComponent(
      Map<String, Object> settings, @Reference ReceiverClock clock, @Reference Findings findings) {
    bearer = new DvbBearer(settings, clock::heard, findings);
  }

  @Deactivate
  void deactivate() {
    bearer.close();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addDriver(TunerDriver driver, Map<String, Object> properties) {
    bearer.add(driver, DrivenBearer.ranking(properties));
  }

  void removeDriver(TunerDriver driver) {
    bearer.remove(driver);
  }

  @Override
  public String name() {
    return bearer.name();
  }

  @Override
  public Subscription open(Flow flow, DatagramSink sink) throws IOException {
    return bearer.open(flow, sink);
  }

  @Override
  public void awaitRelease() {
    bearer.awaitRelease();
  }
}
