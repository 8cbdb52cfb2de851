package org.airguide.bcmcs;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.finding.Findings;
import org.airguide.base.port.DrivenBearer;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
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
  private @Nullable ServiceRegistration<Bearer> registration;

  @Activate
  public BcmcsComponent(Map<String, Object> settings, @Reference Findings findings) {
    bearer = new BcmcsBearer(settings, findings);
  }

  @Activate
  void activate(BundleContext context) {
    registration = context.registerService(Bearer.class, bearer, bearer.properties());
  }

  @Deactivate
  void deactivate() {
    requireNonNull(registration).unregister();
    bearer.close();
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addDriver(ModemDriver driver, Map<String, Object> properties) {
    bearer.add(driver, DrivenBearer.ranking(properties));
  }

  void removeDriver(ModemDriver driver) {
    bearer.remove(driver);
  }
}
