package org.airguide.receiver;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.Map;
import org.airguide.api.finding.Findings;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Modified;
import org.osgi.service.component.annotations.Reference;

/** Offers the system's clock, as far as the configuration lets it be believed. */
@Component(configurationPid = "org.airguide.clock")
public final class SystemClockComponent {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(SystemClockComponent.class, "org.airguide.clock");

  private final ReceiverClocks clocks;
  private final Findings findings;
  private final Instant built;

  @Activate
  public SystemClockComponent(
      BundleContext context, @Reference ReceiverClocks clocks, @Reference Findings findings) {
    this(
        Instant.parse(requireNonNull(context.getBundle().getHeaders().get("Airguide-Built"))),
        clocks,
        findings);
  }

  /** Takes when this release was built. */
  public SystemClockComponent(Instant built, ReceiverClocks clocks, Findings findings) {
    this.built = built;
    this.clocks = clocks;
    this.findings = findings;
  }

  @Activate
  @Modified
  public void configure(Map<String, Object> settings) {
    SettingValues values = DECLARED.read(settings, findings);
    if (!values.isSet("system")) {
      clocks.use(SystemClock.unproven(Instant::now, built));
    } else {
      clocks.use(values.flag("system") ? SystemClock.keptRight(Instant::now) : null);
    }
  }

  @Deactivate
  void deactivate() {
    clocks.use(null);
  }
}
