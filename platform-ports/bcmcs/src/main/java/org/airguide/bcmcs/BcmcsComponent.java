package org.airguide.bcmcs;

import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.finding.Findings;
import org.airguide.base.port.DrivenBearer;
import org.airguide.base.port.ServiceRegistry;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Wires the bearer to the drivers that are present. */
@Component(
    configurationPid = "org.airguide.bcmcs",
    service = {})
public final class BcmcsComponent {
  private final BcmcsBearer bearer;
  private Subscription registration = () -> {};

  @Activate
  public BcmcsComponent(Map<String, Object> settings, @Reference Findings findings) {
    bearer = new BcmcsBearer(BcmcsBearer.DECLARED.read(settings, findings), findings);
  }

  @Activate
  void activate(BundleContext context) {
    start(
        (type, service, properties) ->
            context.registerService(type, service, properties)::unregister);
  }

  public void start(ServiceRegistry registry) {
    registration = registry.register(Bearer.class.getName(), bearer, bearer.properties());
  }

  @Deactivate
  public void close() {
    registration.close();
    bearer.close();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  public void addDriver(ModemDriver driver, Map<String, Object> properties) {
    bearer.add(driver, DrivenBearer.ranking(properties));
  }

  void removeDriver(ModemDriver driver) {
    bearer.remove(driver);
  }
}
