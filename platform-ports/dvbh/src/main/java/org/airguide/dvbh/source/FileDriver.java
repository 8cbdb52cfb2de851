package org.airguide.dvbh.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.dvbh.send.MultiplexSettings;
import org.airguide.wire.SettingValues;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;

/**
 * A transport stream from a named pipe, or from a file that is played over and over at a set rate.
 */
@Component(
    configurationPid = "org.airguide.dvbh.file",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class FileDriver implements TunerDriver {
  private final Path path;
  private final long kilobits;

  @Activate
  public FileDriver(Map<String, Object> settings) {
    SettingValues values = new SettingValues(settings);
    path = Paths.get(values.required("path"));
    kilobits = values.number("rate", MultiplexSettings.DEFAULT_KILOBITS, 1, 10_000_000);
  }

  @Override
  public String name() {
    return "file";
  }

  @Override
  public Tuner open() throws IOException {
    return Files.isRegularFile(path) ? new Paced() : new StreamTuner(path);
  }

  private final class Paced extends StreamTuner {
    private final long start = System.nanoTime();
    private long total;

    Paced() throws IOException {
      super(path);
    }

    @Override
    public int read(byte[] into) throws IOException {
      while (channel.isOpen() && (System.nanoTime() - start) / 1_000_000 < total * 8 / kilobits) {
        LockSupport.parkNanos(2_000_000);
      }
      if (channel.position() >= channel.size()) {
        channel.position(0);
      }
      // A hundredth of a second at a time, so that a low rate does not look like a lost signal.
      int count =
          channel.read(
              ByteBuffer.wrap(into, 0, (int) Math.min(into.length, 1 + kilobits * 10 / 8)));
      total += count;
      return count;
    }
  }
}
