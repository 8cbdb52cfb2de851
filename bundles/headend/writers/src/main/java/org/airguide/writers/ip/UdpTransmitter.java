package org.airguide.writers.ip;

import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.Transmitter;
import org.airguide.base.settings.SettingValues;
import org.airguide.ip.IpSettings;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Sends to {@code udp://[source@]group:port}. */
@Component(configurationPid = IpSettings.PID)
public final class UdpTransmitter implements Transmitter {
  private final Map<String, Object> properties;

  @Activate
  public UdpTransmitter(Map<String, Object> properties) {
    this.properties = properties;
  }

  @Override
  public boolean accepts(String destination) {
    return destination.toLowerCase(Locale.ROOT).startsWith("udp://");
  }

  @Override
  public Transmission open(String destination) throws IOException {
    try {
      IpSettings settings =
          new IpSettings(IpSettings.DECLARED.read(properties, SettingValues.STRICT));
      return new UdpTransmission(Flow.parse(destination), settings);
    } catch (IOException | IllegalArgumentException e) {
      throw new IOException("cannot send to " + destination + ": " + e.getMessage(), e);
    }
  }
}
