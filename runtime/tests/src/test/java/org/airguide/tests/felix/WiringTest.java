package org.airguide.tests.felix;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.airguide.fixtures.Await;
import org.junit.jupiter.api.Test;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.test.common.annotation.InjectBundleContext;
import org.osgi.test.common.annotation.InjectService;

/** The components, as Declarative Services wires them. */
@InFelix
public class WiringTest {
  @InjectBundleContext BundleContext context;

  @InjectService(timeout = 30_000)
  ServiceComponentRuntime runtime;

  @Test
  void everyComponentFindsWhatItNeedsWithNoConfiguration() throws Exception {
    assertThat(runtime.getComponentDescriptionDTOs()).isNotEmpty();
    Await.until("every component is satisfied", () -> unsatisfied().isEmpty());
  }

  @Test
  void theBundlesComeBackAfterEachIsRestarted() throws Exception {
    List<Bundle> ours =
        Stream.of(context.getBundles())
            .filter(bundle -> bundle.getSymbolicName().startsWith("org.airguide."))
            .filter(bundle -> !bundle.equals(context.getBundle()))
            .toList();
    assertThat(ours).isNotEmpty();
    for (Bundle bundle : ours) {
      bundle.stop();
      bundle.start();
      Await.until(bundle + " is wired again", () -> unsatisfied().isEmpty());
    }
  }

  private List<String> unsatisfied() {
    int sound = ComponentConfigurationDTO.SATISFIED | ComponentConfigurationDTO.ACTIVE;
    return runtime.getComponentDescriptionDTOs().stream()
        .flatMap(component -> runtime.getComponentConfigurationDTOs(component).stream())
        .filter(state -> (state.state & sound) == 0)
        .map(state -> state.description.name)
        .toList();
  }
}
