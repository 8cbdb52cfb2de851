package org.airguide.receiver;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Map;
import org.airguide.wire.SettingValues;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;

/** Offers the system's clock, as far as the configuration lets it be believed. */
@Component(configurationPid = "org.airguide.clock")
public final class SystemClockComponent {
  private final Clocks clocks;
  private final Instant built;

  @Activate
  public SystemClockComponent(BundleContext context, @Reference Clocks clocks) {
    this.clocks = clocks;
    built = Instant.parse(requireNonNull(context.getBundle().getHeaders().get("Airguide-Built")));
  }

  @Activate
  @Modified
  void configure(Map<String, Object> settings) {
    SettingValues values = new SettingValues(settings);
    if (values.text("system", "").isEmpty()) {
      clocks.use(SystemClock.unproven(Instant::now, built));
    } else {
      clocks.use(values.flag("system", false) ? SystemClock.keptRight(Instant::now) : null);
    }
  }

  @Deactivate
  void deactivate() {
    clocks.use(null);
  }
}
