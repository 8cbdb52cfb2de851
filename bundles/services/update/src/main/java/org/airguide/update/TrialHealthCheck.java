package org.airguide.update;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.host.HostHealth;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;

/** Tells the launcher what is wrong with a release on trial, or gives an empty text. */
final class TrialHealthCheck implements Callable<String> {
  private final BundleContext context;
  private final String handicap;
  private final Callable<String> newError;

  /** Takes why this release could not be updated in its turn, or an empty text. */
  TrialHealthCheck(BundleContext context, String handicap, Callable<String> newError) {
    this.newError = newError;
    this.context = context;
    this.handicap = handicap;
  }

  @Override
  public String call() throws Exception {
    List<String> complaints = new ArrayList<>();
    complaints.add(handicap);
    complaints.add(newError.call());
    with(ServiceComponentRuntime.class, runtime -> findFailures(runtime, complaints));
    with(HostHealth.class, host -> host.complaint().ifPresent(complaints::add));
    if (!with(Guide.class, guide -> guide.ask(GuideView::completeness))
        && Arrays.stream(context.getBundles())
            .anyMatch(bundle -> "org.airguide.guide".equals(bundle.getSymbolicName()))) {
      complaints.add("the guide has not started");
    }
    complaints.removeIf(String::isEmpty);
    return String.join("; ", complaints);
  }

  private static void findFailures(ServiceComponentRuntime runtime, List<String> complaints) {
    for (ComponentDescriptionDTO component : runtime.getComponentDescriptionDTOs()) {
      for (ComponentConfigurationDTO state : runtime.getComponentConfigurationDTOs(component)) {
        if (state.state == ComponentConfigurationDTO.FAILED_ACTIVATION) {
          complaints.add(component.name + " failed to activate");
        }
      }
    }
  }

  /** Uses each service of a type, and tells whether there was one. */
  private <T> boolean with(Class<T> type, Consumer<T> use) throws InvalidSyntaxException {
    boolean found = false;
    for (ServiceReference<T> reference : context.getServiceReferences(type, null)) {
      T service = context.getService(reference);
      if (service != null) {
        try {
          use.accept(service);
          found = true;
        } finally {
          context.ungetService(reference);
        }
      }
    }
    return found;
  }
}
