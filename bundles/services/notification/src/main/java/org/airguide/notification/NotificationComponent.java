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
import org.airguide.base.concurrent.OptionalService;
import org.airguide.base.concurrent.Ticker;
import org.airguide.store.GuideStore;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.component.annotations.ReferencePolicyOption;

/** Wires a {@link NotificationService} to the services about it. It needs only the receiver. */
@Component(
    configurationPid = "org.airguide.notification",
    service = {})
public final class NotificationComponent {
  private final NotificationService notificationService;
  private final Findings findings;
  private final OptionalService<GuideStore> store;
  private final OptionalService<HttpClient> client;
  private final OptionalService<HostLocation> location;
  private final OptionalService<Guide> guide;
  private final OptionalService<GuideControl> control;
  private final List<ServiceRegistration<?>> registrations = new ArrayList<>();
  private final Ticker ticker;

  @Activate
  public NotificationComponent(
      Map<String, Object> settings,
      @Reference Receiver receiver,
      @Reference ReceiverClock clock,
      @Reference Findings findings) {
    this.findings = findings;
    notificationService =
        new NotificationService(
            new NotificationSettings(settings, findings), receiver, clock, findings);
    store = new OptionalService<>(notificationService::setStore);
    client = new OptionalService<>(notificationService::setClient);
    location = new OptionalService<>(notificationService::setLocation);
    guide = new OptionalService<>(notificationService::setGuide);
    control = new OptionalService<>(notificationService::setControl);
    ticker = new Ticker("airguide-notification", notificationService::tick, this::failed);
  }

  @Activate
  void activate(BundleContext context) {
    registrations.add(context.registerService(Notifications.class, notificationService, null));
    registrations.add(
        context.registerService(
            GuideListener.class, change -> notificationService.guideChanged(), null));
    ticker.start();
  }

  @Deactivate
  void deactivate() {
    registrations.forEach(ServiceRegistration::unregister);
    ticker.close();
    notificationService.close();
  }

  @Reference(
      cardinality = ReferenceCardinality.MULTIPLE,
      policy = ReferencePolicy.DYNAMIC,
      updated = "updatedListener")
  void addListener(NotificationListener listener) {
    notificationService.add(listener);
    ticker.wake();
  }

  void updatedListener(NotificationListener listener) {
    addListener(listener);
  }

  void removeListener(NotificationListener listener) {
    notificationService.remove(listener);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setStore(GuideStore service) {
    store.set(service);
    ticker.wake();
  }

  void unsetStore(GuideStore service) {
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
