package org.airguide.notification;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.host.HostLocation;
import org.airguide.api.http.HttpClient;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.notification.Notifications;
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

/** Wires a {@link NotificationCentre} to the services about it. It needs only the receiver. */
@Component(
    configurationPid = "org.airguide.notification",
    service = {})
public final class NotificationComponent {
  private final NotificationCentre centre;
  private final Findings findings;
  private final Bound<Store> store;
  private final Bound<HttpClient> client;
  private final Bound<HostLocation> location;
  private final Bound<Guide> guide;
  private final Bound<GuideControl> control;
  private final List<ServiceRegistration<?>> registrations = new ArrayList<>();
  private final Ticker ticker;

  @Activate
  public NotificationComponent(
      Map<String, Object> settings,
      @Reference Receiver receiver,
      @Reference ReceiverClock clock,
      @Reference Findings findings) {
    this.findings = findings;
    centre =
        new NotificationCentre(
            new NotificationSettings(settings, findings), receiver, clock, findings);
    store = new Bound<>(centre::setStore);
    client = new Bound<>(centre::setClient);
    location = new Bound<>(centre::setLocation);
    guide = new Bound<>(centre::setGuide);
    control = new Bound<>(centre::setControl);
    ticker = new Ticker("airguide-notification", centre::tick, this::failed);
  }

  @Activate
  void activate(BundleContext context) {
    registrations.add(context.registerService(Notifications.class, centre, null));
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

  @Reference(
      cardinality = ReferenceCardinality.MULTIPLE,
      policy = ReferencePolicy.DYNAMIC,
      updated = "updatedListener")
  void addListener(NotificationListener listener) {
    centre.add(listener);
    ticker.hurry();
  }

  void updatedListener(NotificationListener listener) {
    addListener(listener);
  }

  void removeListener(NotificationListener listener) {
    centre.remove(listener);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setStore(Store service) {
    store.set(service);
    ticker.hurry();
  }

  void unsetStore(Store service) {
    store.unset(service);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setClient(HttpClient service) {
    client.set(service);
  }

  void unsetClient(HttpClient service) {
    client.unset(service);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setGuide(Guide service) {
    guide.set(service);
  }

  void unsetGuide(Guide service) {
    guide.unset(service);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setControl(GuideControl service) {
    control.set(service);
  }

  void unsetControl(GuideControl service) {
    control.unset(service);
  }

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC,
      policyOption = ReferencePolicyOption.GREEDY)
  void setLocation(HostLocation service) {
    location.set(service);
  }

  void unsetLocation(HostLocation service) {
    location.unset(service);
  }

  private void failed(RuntimeException cause) {
    findings.report(NotificationFinding.LISTENER, "a service", cause.toString());
  }
}
