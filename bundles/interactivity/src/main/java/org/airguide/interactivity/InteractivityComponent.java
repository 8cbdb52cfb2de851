package org.airguide.interactivity;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.host.HostCapabilities;
import org.airguide.api.http.HttpClient;
import org.airguide.api.interactivity.InteractiveMedia;
import org.airguide.api.time.ReceiverClock;
import org.airguide.store.Store;
import org.airguide.wire.port.Bound;
import org.airguide.wire.port.Ticker;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/** Wires an {@link InteractivityCentre} to the services about it. */
@Component(
    configurationPid = "org.airguide.interactivity",
    service = {})
public final class InteractivityComponent {
  private final InteractivityCentre centre;
  private final Ticker ticker;
  private final Bound<HttpClient> client;
  private final Bound<HostCapabilities> capabilities;
  private final List<ServiceRegistration<?>> registrations = new ArrayList<>();

  @Activate
  public InteractivityComponent(
      Map<String, Object> settings,
      @Reference Guide guide,
      @Reference GuideControl control,
      @Reference Store store,
      @Reference Receiver receiver,
      @Reference ReceiverClock clock,
      @Reference Findings findings) {
    ticker =
        new Ticker(
            "airguide-interactivity",
            this::tick,
            thrown ->
                findings.report(InteractivityFinding.PLUG_IN, "a service", thrown.toString()));
    centre =
        new InteractivityCentre(
            new InteractivitySettings(settings, findings),
            guide,
            control,
            store,
            receiver,
            clock,
            findings,
            ticker::hurry);
    client = new Bound<>(centre::setClient);
    capabilities = new Bound<>(centre::setCapabilities);
  }

  @Activate
  void activate(BundleContext context) {
    registrations.add(context.registerService(InteractiveMedia.class, centre, null));
    registrations.add(
        context.registerService(GuideListener.class, change -> centre.guideChanged(), null));
    ticker.start();
  }

  @Deactivate
  void deactivate() {
    registrations.forEach(ServiceRegistration::unregister);
    ticker.close();
    centre.close();
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setClient(HttpClient service) {
    client.set(service);
  }

  void unsetClient(HttpClient service) {
    client.unset(service);
  }

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC,
      policyOption = ReferencePolicyOption.GREEDY)
  void setCapabilities(HostCapabilities service) {
    capabilities.set(service);
  }

  void unsetCapabilities(HostCapabilities service) {
    capabilities.unset(service);
  }

  private void tick() {
    centre.tick();
  }
}
