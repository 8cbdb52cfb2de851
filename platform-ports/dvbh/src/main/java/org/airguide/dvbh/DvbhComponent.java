package org.airguide.dvbh;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.delivery.Discovery;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.port.DrivenBearer;
import org.airguide.base.port.ServiceRegistry;
import org.airguide.base.settings.SettingValues;
import org.airguide.dvbh.driver.TunerDriver;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Wires the bearer to the tuner drivers that are present, and the bootstrap to the guide. */
@Component(
    configurationPid = "org.airguide.dvbh",
    service = {})
public final class DvbhComponent {
  private final DvbBearer bearer;
  private final BootstrapFinder finder;
  private final boolean discovers;
  private final List<Subscription> registrations = new ArrayList<>();

  @Activate
  public DvbhComponent(
      Map<String, Object> settings,
      @Reference Receiver receiver,
      @Reference ReceiverClock clock,
      @Reference Findings findings) {
    SettingValues values = DvbBearer.DECLARED.read(settings, findings);
    discovers = values.flag("discover");
    bearer = new DvbBearer(values, clock::heard, findings);
    finder = new BootstrapFinder(receiver);
    bearer.observe(finder::heard);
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
  }

  @Deactivate
  public void close() {
    registrations.forEach(Subscription::close);
    bearer.close();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addDriver(TunerDriver driver, Map<String, Object> properties) {
    bearer.add(driver, DrivenBearer.ranking(properties));
    updateLive();
  }

  void removeDriver(TunerDriver driver) {
    bearer.remove(driver);
    updateLive();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addFormat(SectionFormat format) {
    bearer.formats.add(format);
  }

  public void removeFormat(SectionFormat format) {
    bearer.formats.remove(format);
  }

  private void updateLive() {
    finder.setLive(discovers && bearer.hasDriver());
  }
}
