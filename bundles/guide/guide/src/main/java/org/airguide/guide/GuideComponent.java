package org.airguide.guide;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.host.HostCapabilities;
import org.airguide.api.host.HostLocation;
import org.airguide.api.time.ReceiverClock;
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

/** Wires a {@link GuideUpdater} to the services about it, and publishes its guide. */
@Component(configurationPid = "org.airguide.guide")
public final class GuideComponent {
  private final GuideUpdater updater;
  private final LastKnownTime lastKnown;
  private final Ticker ticker;
  private final List<Subscription> registrations = new ArrayList<>();

  @Activate
  public GuideComponent(
      Map<String, Object> settings,
      @Reference GuideStore store,
      @Reference Receiver receiver,
      @Reference ReceiverClock clock,
      @Reference Findings findings) {
    lastKnown = new LastKnownTime(store, clock, findings);
    updater =
        new GuideUpdater(store, receiver, clock, findings, new GuideSettings(settings, findings));
    // The worker reports what a task throws.
    ticker =
        new Ticker(
            "airguide-guide-timer",
            this::tick,
            thrown ->
                receiver.execute(
                    () -> {
                      throw thrown;
                    }));
  }

  @Activate
  void activate(BundleContext context) {
    start(
        (type, service, properties) ->
            context.registerService(type, service, properties)::unregister);
  }

  public void start(ServiceRegistry registry) {
    // An application that finds the guide may ask for its control at once.
    registrations.add(registry.register(GuideControl.class, updater.control()));
    registrations.add(0, registry.register(Guide.class, updater.guide()));
    registry.start(ticker);
  }

  @Deactivate
  public void close() throws IOException {
    registrations.forEach(Subscription::close);
    ticker.close();
    lastKnown.close();
    updater.close();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addFormat(GuideFormat format) {
    updater.add(format);
  }

  void removeFormat(GuideFormat format) {
    updater.remove(format);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addDiscovery(Discovery discovery) {
    updater.add(discovery);
  }

  void removeDiscovery(Discovery discovery) {
    updater.remove(discovery);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addListener(GuideListener listener) {
    updater.add(listener);
  }

  public void removeListener(GuideListener listener) {
    updater.remove(listener);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public void addAudit(GuideAudit audit) {
    updater.audit.set(audit);
  }

  void removeAudit(GuideAudit audit) {
    updater.audit.unset(audit);
  }

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC,
      policyOption = ReferencePolicyOption.GREEDY)
  public void setLocation(HostLocation source) {
    updater.host.location.set(source);
  }

  void unsetLocation(HostLocation source) {
    updater.host.location.unset(source);
  }

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC,
      policyOption = ReferencePolicyOption.GREEDY)
  public void setCapabilities(HostCapabilities source) {
    updater.host.capabilities.set(source);
  }

  void unsetCapabilities(HostCapabilities source) {
    updater.host.capabilities.unset(source);
  }

  private void tick() {
    updater.tick();
    lastKnown.tick();
  }
}
