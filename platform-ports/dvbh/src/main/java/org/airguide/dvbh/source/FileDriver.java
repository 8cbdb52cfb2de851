package org.airguide.dvbh.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.airguide.api.finding.Findings;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Reference;

/**
 * A transport stream from a named pipe, or from a file that is played over and over at a set rate.
 */
@Component(
    configurationPid = "org.airguide.dvbh.file",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class FileDriver implements TunerDriver {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(FileDriver.class, "org.airguide.dvbh.file");

  private final Path path;
  private final long kilobits;

  @Activate
  public FileDriver(Map<String, Object> settings, @Reference Findings findings) {
    SettingValues values = DECLARED.read(settings, findings).usable();
    path = Paths.get(values.text("path"));
    kilobits = values.number("rate");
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
