package org.airguide.guide;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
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
import org.airguide.store.GuideStore;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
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
  private @Nullable ServiceRegistration<Guide> registration;
  private @Nullable ServiceRegistration<GuideControl> control;
  private @Nullable ScheduledExecutorService timer;
  private @Nullable Future<?> ticks;
  private @Nullable HostLocation location;
  private @Nullable HostCapabilities capabilities;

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
  }

  @Activate
  void activate(BundleContext context) {
    timer =
        Executors.newSingleThreadScheduledExecutor(
            task -> new Thread(task, "airguide-guide-timer"));
    Runnable tick =
        () -> {
          updater.tick();
          lastKnown.tick();
        };
    ticks = timer.scheduleWithFixedDelay(tick, 1, 1, TimeUnit.SECONDS);
    control = context.registerService(GuideControl.class, updater.control(), null);
    registration = context.registerService(Guide.class, updater.guide(), null);
  }

  @Deactivate
  void deactivate() throws IOException {
    if (registration != null && timer != null && ticks != null) {
      registration.unregister();
      requireNonNull(control).unregister();
      ticks.cancel(false);
      timer.shutdown();
      lastKnown.close();
      updater.close();
    }
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addFormat(GuideFormat format) {
    updater.add(format);
  }

  void removeFormat(GuideFormat format) {
    updater.remove(format);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addDiscovery(Discovery discovery) {
    updater.add(discovery);
  }

  void removeDiscovery(Discovery discovery) {
    updater.remove(discovery);
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addListener(GuideListener listener) {
    updater.add(listener);
  }

  void removeListener(GuideListener listener) {
    updater.remove(listener);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void addAudit(GuideAudit audit) {
    updater.add(audit);
  }

  void removeAudit(GuideAudit audit) {
    updater.remove(audit);
  }

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC,
      policyOption = ReferencePolicyOption.GREEDY)
  synchronized void setLocation(HostLocation source) {
    location = source;
    updater.setLocation(source);
  }

  // A replacement is bound before the old one is unbound.
  synchronized void unsetLocation(HostLocation source) {
    if (source.equals(location)) {
      updater.setLocation(null);
    }
  }

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC,
      policyOption = ReferencePolicyOption.GREEDY)
  synchronized void setCapabilities(HostCapabilities source) {
    capabilities = source;
    updater.setCapabilities(source);
  }

  synchronized void unsetCapabilities(HostCapabilities source) {
    if (source.equals(capabilities)) {
      updater.setCapabilities(null);
    }
  }
}
