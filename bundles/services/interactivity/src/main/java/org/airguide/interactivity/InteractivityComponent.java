package org.airguide.interactivity;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.host.HostCapabilities;
import org.airguide.api.http.HttpClient;
import org.airguide.api.interactivity.InteractiveMedia;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.concurrent.OptionalService;
import org.airguide.base.concurrent.Ticker;
import org.airguide.base.port.ServiceRegistry;
import org.airguide.store.GuideStore;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/** Wires an {@link InteractivityService} to the services about it. */
@Component(
    configurationPid = "org.airguide.interactivity",
    service = {})
public final class InteractivityComponent {
  private final InteractivityService interactivityService;
  private final Ticker ticker;
  private final OptionalService<HttpClient> client;
  private final OptionalService<HostCapabilities> capabilities;
  private final List<Subscription> registrations = new ArrayList<>();

  @Activate
  public InteractivityComponent(
      Map<String, Object> settings,
      @Reference Guide guide,
      @Reference GuideControl control,
      @Reference GuideStore store,
      @Reference Receiver receiver,
      @Reference ReceiverClock clock,
      @Reference Findings findings) {
    ticker =
        new Ticker(
            "airguide-interactivity",
            this::tick,
            thrown ->
                findings.report(InteractivityFinding.PLUG_IN, "a service", thrown.toString()));
    interactivityService =
        new InteractivityService(
            new InteractivitySettings(settings, findings),
            guide,
            control,
            store,
            receiver,
            clock,
            findings,
            ticker::wake);
    client = new OptionalService<>(interactivityService::setClient);
    capabilities = new OptionalService<>(interactivityService::setCapabilities);
  }

  @Activate
  void activate(BundleContext context) {
    start(
        (type, service, properties) ->
            context.registerService(type, service, properties)::unregister);
  }

  public void start(ServiceRegistry registry) {
    registrations.add(registry.register(InteractiveMedia.class, interactivityService));
    registrations.add(
        registry.register(GuideListener.class, change -> interactivityService.guideChanged()));
    registry.start(ticker);
  }

  @Deactivate
  public void close() {
    registrations.forEach(Subscription::close);
    ticker.close();
    interactivityService.close();
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public void setClient(HttpClient service) {
    client.set(service);
  }

  void unsetClient(HttpClient service) {
    client.unset(service);
  }

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC,
      policyOption = ReferencePolicyOption.GREEDY)
  public void setCapabilities(HostCapabilities service) {
    capabilities.set(service);
  }

  void unsetCapabilities(HostCapabilities service) {
    capabilities.unset(service);
  }

  private void tick() {
    interactivityService.tick();
  }
}
