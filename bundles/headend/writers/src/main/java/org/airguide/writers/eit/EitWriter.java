package org.airguide.writers.eit;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.airguide.headend.TableWriter;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/** Sends a guide as DVB EIT, with the tables that lead a receiver to it. */
@Component(configurationPid = EitSettings.PID)
public final class EitWriter implements TableWriter {
  private final Map<String, Object> settings;

  @Activate
  public EitWriter(Map<String, Object> settings) {
    this.settings = settings;
  }

  @Override
  public String dialect() {
    return "dvb-eit";
  }

  @Override
  public List<String> faults() {
    return SectionFaults.CODES;
  }

  @Override
  public Stream open(
      OutputStream out, Optional<Instant> start, OptionalInt kilobits, Consumer<String> warnings)
      throws IOException {
    try {
      return new SiMultiplexer(out, new EitSettings(settings), start, kilobits, warnings);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
