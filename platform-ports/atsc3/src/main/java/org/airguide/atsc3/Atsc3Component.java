package org.airguide.atsc3;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.notification.Notifications;
import org.airguide.api.time.ReceiverClock;
import org.airguide.atsc3.signalling.AeatRelay;
import org.airguide.atsc3.signalling.GuideFinder;
import org.airguide.atsc3.signalling.PhysicalLayerTime;
import org.airguide.atsc3.signature.SignaturePolicy;
import org.airguide.base.concurrent.OptionalService;
import org.airguide.base.port.DrivenBearer;
import org.airguide.base.port.ServiceRegistry;
import org.airguide.base.port.SignatureStatus;
import org.airguide.base.settings.SettingValues;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Wires the bearer to the drivers that are present, and the search for guides to the receiver. */
@Component(
    configurationPid = "org.airguide.atsc3",
    service = {})
public final class Atsc3Component {
  private final Atsc3Bearer bearer;
  private final SignaturePolicy signatures;
  private final GuideFinder finder;
  private final AeatRelay alerts;
  private final OptionalService<Notifications> notifications;
  private final boolean discovers;
  private final List<Subscription> registrations = new ArrayList<>();

  @Activate
  public Atsc3Component(
      Map<String, Object> settings,
      @Reference Receiver receiver,
      @Reference ReceiverClock clock,
      @Reference Findings findings) {
    PhysicalLayerTime time = new PhysicalLayerTime(clock::heard, findings);
    SettingValues values = Atsc3Bearer.DECLARED.read(settings, findings);
    discovers = values.flag("discover");
    bearer = new Atsc3Bearer(values, time, findings);
    signatures = new SignaturePolicy(values, clock, findings);
    finder = new GuideFinder(receiver, clock, findings, bearer::place, time, signatures);
    alerts = new AeatRelay(receiver, clock, signatures, bearer::place);
    notifications = new OptionalService<>(alerts::setTaker);
    finder.onAlertFlows(alerts::setMediaFlows);
  }

  @Activate
  void activate(BundleContext context) {
    start(
        (type, service, properties) ->
            context.registerService(type, service, properties)::unregister);
  }

  public void start(ServiceRegistry registry) {
    registrations.add(registry.register(Bearer.class.getName(), bearer, bearer.properties()));
    registrations.add(registry.register(Discovery.class, finder));
    registrations.add(registry.register(SignatureStatus.Source.class, signatures));
    updateLive();
  }

  @Deactivate
  public void close() {
    registrations.forEach(Subscription::close);
    finder.close();
    alerts.close();
    bearer.close();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addDriver(ModemDriver driver, Map<String, Object> properties) {
    bearer.add(driver, DrivenBearer.ranking(properties));
    updateLive();
  }

  void removeDriver(ModemDriver driver) {
    bearer.remove(driver);
    updateLive();
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public void setNotifications(Notifications service) {
    notifications.set(service);
  }

  void unsetNotifications(Notifications service) {
    notifications.unset(service);
  }

  private void updateLive() {
    finder.setLive(discovers || bearer.hasDriver());
    alerts.setLive(discovers || bearer.hasDriver());
  }
}
