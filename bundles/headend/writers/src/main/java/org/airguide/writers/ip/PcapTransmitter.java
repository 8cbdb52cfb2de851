package org.airguide.writers.ip;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import java.util.Locale;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.Transmitter;
import org.osgi.service.component.annotations.Component;

/** Records datagrams to a file whose name ends in {@code .pcap}. */
@Component
public final class PcapTransmitter implements Transmitter {
  @Override
  public boolean accepts(String destination) {
    return destination.toLowerCase(Locale.ROOT).endsWith(".pcap") && !destination.contains("://");
  }

  @Override
  public Transmission open(String destination) throws IOException {
    try {
      return new PcapWriter(Files.newOutputStream(Paths.get(destination)));
    } catch (InvalidPathException e) {
      throw new IOException(destination + " is not a possible file name", e);
    }
  }
}
