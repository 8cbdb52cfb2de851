package org.airguide.mbms;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.http.FileRepair;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.port.DrivenBearer;
import org.airguide.base.port.ServiceRegistry;
import org.airguide.base.settings.SettingValues;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Wires the bearer to the drivers that are present, and the announcement to the receiver. */
@Component(
    configurationPid = "org.airguide.mbms",
    service = {})
public final class MbmsComponent {
  private final MbmsBearer bearer;
  private final ServiceDirectory directory;
  private final boolean discovers;
  private final List<Subscription> registrations = new ArrayList<>();
  private @Nullable FileRepair repair;

  @Activate
  public MbmsComponent(
      Map<String, Object> settings,
      @Reference Receiver receiver,
      @Reference ReceiverClock clock,
      @Reference Findings findings) {
    SettingValues values = MbmsBearer.DECLARED.read(settings, findings);
    discovers = values.flag("discover");
    directory = new ServiceDirectory(receiver, clock, findings, MbmsBearer.announcement(values));
    bearer = new MbmsBearer(values, directory, findings);
  }

  @Activate
  void activate(BundleContext context) {
    start(
        (type, service, properties) ->
            context.registerService(type, service, properties)::unregister);
  }

  public void start(ServiceRegistry registry) {
    registrations.add(registry.register(Bearer.class.getName(), bearer, bearer.properties()));
    registrations.add(registry.register(Discovery.class, directory));
    registrations.add(registry.register(GuideFormat.class, new AnnouncedFormat(directory)));
    directory.setLive(discovers || bearer.hasDriver());
  }

  @Deactivate
  public void close() {
    registrations.forEach(Subscription::close);
    directory.close();
    bearer.close();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addDriver(ModemDriver driver, Map<String, Object> properties) {
    bearer.add(driver, DrivenBearer.ranking(properties));
    directory.setLive(discovers || bearer.hasDriver());
  }

  void removeDriver(ModemDriver driver) {
    bearer.remove(driver);
    directory.setLive(discovers || bearer.hasDriver());
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public synchronized void setRepair(FileRepair service) {
    repair = service;
    directory.setRepair(service);
  }

  // A replacement is bound before the old one is unbound.
  synchronized void unsetRepair(FileRepair service) {
    if (service.equals(repair)) {
      directory.setRepair(null);
    }
  }
}
