package org.airguide.notification;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.Subscription;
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
  private final List<Subscription> registrations = new ArrayList<>();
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
    start(
        (type, service, properties) ->
            context.registerService(type, service, properties)::unregister);
  }

  public void start(ServiceRegistry registry) {
    registrations.add(registry.register(Notifications.class, notificationService));
    registrations.add(
        registry.register(GuideListener.class, change -> notificationService.guideChanged()));
    registry.start(ticker);
  }

  @Deactivate
  public void close() {
    registrations.forEach(Subscription::close);
    ticker.close();
    notificationService.close();
  }

  @Reference(
      cardinality = ReferenceCardinality.MULTIPLE,
      policy = ReferencePolicy.DYNAMIC,
      updated = "updatedListener")
  public void addListener(NotificationListener listener) {
    notificationService.add(listener);
    ticker.wake();
  }

  void updatedListener(NotificationListener listener) {
    addListener(listener);
  }

  public void removeListener(NotificationListener listener) {
    notificationService.remove(listener);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public void setStore(GuideStore service) {
    store.set(service);
    ticker.wake();
  }

  void unsetStore(GuideStore service) {
    store.unset(service);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public void setClient(HttpClient service) {
    client.set(service);
  }

  void unsetClient(HttpClient service) {
    client.unset(service);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public void setGuide(Guide service) {
    guide.set(service);
  }

  void unsetGuide(Guide service) {
    guide.unset(service);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public void setControl(GuideControl service) {
    control.set(service);
  }

  void unsetControl(GuideControl service) {
    control.unset(service);
  }

  @Reference(
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC,
      policyOption = ReferencePolicyOption.GREEDY)
  public void setLocation(HostLocation service) {
    location.set(service);
  }

  void unsetLocation(HostLocation service) {
    location.unset(service);
  }

  private void failed(RuntimeException cause) {
    findings.report(NotificationFinding.LISTENER, "a service", cause.toString());
  }
}
