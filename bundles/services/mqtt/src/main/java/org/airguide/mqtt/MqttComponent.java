package org.airguide.mqtt;

import java.util.Map;
import java.util.Optional;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.notification.Notifications;
import org.airguide.api.time.ReceiverClock;
import org.airguide.api.update.Updates;
import org.airguide.base.concurrent.OptionalService;
import org.airguide.store.GuideStore;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Wires a {@link BrokerLink} for each configuration. Without one, nothing of MQTT is loaded. */
@Component(
    configurationPid = "org.airguide.mqtt",
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    service = {})
public final class MqttComponent {
  /** Empty while an essential setting is wrong. */
  private final Optional<BrokerLink> link;

  private final OptionalService<Notifications> notifications;
  private final OptionalService<Guide> guide;
  private final OptionalService<GuideControl> control;
  private final OptionalService<Updates> updates;
  private @Nullable ServiceRegistration<?> registration;

  @Activate
  public MqttComponent(
      Map<String, Object> settings,
      @Reference GuideStore store,
      @Reference ReceiverClock clock,
      @Reference Findings findings,
      @Reference FindingLog log) {
    String pid = String.valueOf(settings.get("service.pid"));
    link =
        read(settings, findings)
            .map(
                read ->
                    new BrokerLink(read, pid.replaceFirst("^[^~]*~?", ""), store, clock, findings));
    link.ifPresent(one -> one.setLog(log));
    notifications =
        new OptionalService<>(service -> link.ifPresent(one -> one.setNotifications(service)));
    guide = new OptionalService<>(service -> link.ifPresent(one -> one.setGuide(service)));
    control = new OptionalService<>(service -> link.ifPresent(one -> one.setControl(service)));
    updates = new OptionalService<>(service -> link.ifPresent(one -> one.setUpdates(service)));
  }

  @Activate
  void activate(BundleContext context) {
    if (link.isPresent()) {
      String[] types = {NotificationListener.class.getName(), GuideListener.class.getName()};
      registration = context.registerService(types, link.get(), null);
      link.get().start();
    }
  }

  @Deactivate
  void deactivate() {
    Optional.ofNullable(registration).ifPresent(ServiceRegistration::unregister);
    link.ifPresent(BrokerLink::close);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setNotifications(Notifications service) {
    notifications.set(service);
  }

  void unsetNotifications(Notifications service) {
    notifications.unset(service);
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

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setUpdates(Updates service) {
    updates.set(service);
  }

  void unsetUpdates(Updates service) {
    updates.unset(service);
  }

  private static Optional<MqttSettings> read(Map<String, Object> settings, Findings findings) {
    try {
      return Optional.of(new MqttSettings(settings, findings));
    } catch (IllegalArgumentException reported) {
      return Optional.empty();
    }
  }
}
