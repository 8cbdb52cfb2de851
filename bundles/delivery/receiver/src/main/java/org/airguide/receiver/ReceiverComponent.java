package org.airguide.receiver;

import java.util.Map;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.delivery.SignalListener;
import org.airguide.api.finding.Findings;
import org.airguide.fec.FecScheme;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Publishes the receiver, and tells it of ports and FEC schemes. New settings restart it. */
@Component(service = Receiver.class, configurationPid = "org.airguide.receiver", immediate = true)
public final class ReceiverComponent extends CarouselReceiver {
  @Activate
  public ReceiverComponent(
      Map<String, Object> configuration,
      @Reference ReceiverClocks clocks,
      @Reference Findings findings) {
    super(ReceiverSettings.from(configuration, findings), clocks, findings);
  }

  @Override
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addBearer(Bearer bearer) {
    super.addBearer(bearer);
  }

  @Override
  public void removeBearer(Bearer bearer) {
    super.removeBearer(bearer);
  }

  @Override
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addFormat(RecordingFormat format) {
    super.addFormat(format);
  }

  @Override
  public void removeFormat(RecordingFormat format) {
    super.removeFormat(format);
  }

  @Override
  // The library's schemes are built in. Bound again, one could hide a device's own of the same ID.
  @Reference(
      cardinality = ReferenceCardinality.MULTIPLE,
      policy = ReferencePolicy.DYNAMIC,
      target = "(!(component.name=org.airguide.fec.*))")
  public void addScheme(FecScheme scheme) {
    super.addScheme(scheme);
  }

  @Override
  public void removeScheme(FecScheme scheme) {
    super.removeScheme(scheme);
  }

  @Override
  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addSignalListener(SignalListener listener) {
    super.addSignalListener(listener);
  }

  @Override
  public void removeSignalListener(SignalListener listener) {
    super.removeSignalListener(listener);
  }

  @Deactivate
  void deactivate() {
    close();
  }
}
