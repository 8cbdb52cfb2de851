package org.airguide.receiver;

import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.time.HostTime;
import org.airguide.wire.SettingValues;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;

/** Offers the system's clock, on a device whose configuration says that it is kept right. */
@Component(
    configurationPid = "org.airguide.clock",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class SystemTime implements HostTime {
  /** 2020. An earlier time is that of a clock that nothing has set. */
  private static final Instant SET = Instant.ofEpochSecond(1_577_836_800);

  private final boolean trusted;

  @Activate
  public SystemTime(Map<String, Object> settings) {
    trusted = new SettingValues(settings).flag("system", false);
  }

  @Override
  public Optional<Instant> now() {
    return Optional.of(Instant.now()).filter(now -> trusted && now.isAfter(SET));
  }
}
