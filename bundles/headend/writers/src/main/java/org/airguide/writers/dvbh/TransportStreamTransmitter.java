package org.airguide.writers.dvbh;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Map;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.Transmitter;
import org.airguide.headend.TransportStreamFile;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Records datagrams to a file whose name ends in {@code .ts}. */
@Component(configurationPid = "org.airguide.dvbh.send")
public final class TransportStreamTransmitter implements Transmitter {
  private final Map<String, Object> settings;

  @Activate
  public TransportStreamTransmitter(Map<String, Object> settings) {
    this.settings = settings;
  }

  @Override
  public boolean accepts(String destination) {
    return new TransportStreamFile().accepts(destination);
  }

  @Override
  public Transmission open(String destination) throws IOException {
    try {
      MultiplexSettings checked = new MultiplexSettings(settings);
      return new Multiplexer(Files.newOutputStream(Paths.get(destination)), checked);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
