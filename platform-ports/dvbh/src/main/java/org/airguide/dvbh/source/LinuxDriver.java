package org.airguide.dvbh.source;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.io.TemporaryFolder;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.base.text.UntrustedText;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Reference;

/**
 * The {@code dvr} device of a Linux DVB adapter. Java cannot make the calls that tune one, so
 * {@code dvbv5-zap} does, for as long as it runs. No hardware has run this driver.
 */
@Component(
    configurationPid = "org.airguide.dvbh.linux",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class LinuxDriver implements TunerDriver {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(LinuxDriver.class, "org.airguide.dvbh.linux");

  private static final String CHANNEL = "airguide";

  private final long adapter;
  private final Path device;
  private final String zap;
  private final String system;
  private final boolean tunes;
  private final Optional<Channel> first;

  @Activate
  public LinuxDriver(Map<String, Object> settings, @Reference Findings findings) {
    SettingValues values = DECLARED.read(settings, findings).usable();
    adapter = values.number("adapter");
    device = values.path("device").orElse(Paths.get("/dev/dvb/adapter" + adapter + "/dvr0"));
    zap = values.text("zap");
    system = values.text("system").toUpperCase(Locale.ROOT);
    tunes = values.flag("tunes");
    int bandwidth = values.integer("bandwidth");
    first = values.optionalNumber("frequency").map(hertz -> new Channel(hertz, bandwidth, true));
  }

  /** A channel file in the format of libdvbv5. Whatever it leaves out is found in the signal. */
  static String channelFile(String system, Channel channel) {
    return "["
        + CHANNEL
        + "]\n\tDELIVERY_SYSTEM = "
        + system
        + "\n\tFREQUENCY = "
        + channel.frequency()
        + (system.equals("ATSC")
            ? "\n\tMODULATION = VSB/8"
            : "\n\tBANDWIDTH_HZ = " + channel.bandwidth())
        + "\n";
  }

  @Override
  public String name() {
    return "linux";
  }

  /** With no frequency set, another program does the tuning, unless the port is to. */
  @Override
  public Tuner open() throws IOException {
    if (!first.isPresent()) {
      return tunes ? new Zapped() : new StreamTuner(device);
    }
    Zapped tuner = new Zapped();
    try {
      tuner.tune(first.get());
      return tuner;
    } catch (IOException e) {
      tuner.close();
      throw e;
    }
  }

  private final class Zapped extends StreamTuner {
    private final TemporaryFolder folder = new TemporaryFolder();
    private final Path channels = folder.path().resolve("channels.conf");
    private final Path log = folder.path().resolve("log");
    private @Nullable Process process;

    Zapped() throws IOException {
      super(device);
    }

    @Override
    public synchronized boolean tune(Channel target) throws IOException {
      failIfEnded();
      if (!target.isHighPriority()) {
        return false;
      }
      stop();
      Files.write(channels, channelFile(system, target).getBytes(US_ASCII));
      // Silent twice over, or it would log the signal's strength for ever.
      process =
          new ProcessBuilder(
                  zap,
                  "-a",
                  Long.toString(adapter),
                  "-c",
                  channels.toString(),
                  "-s",
                  "-s",
                  "-P",
                  "-r",
                  CHANNEL)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      return true;
    }

    @Override
    public synchronized void filter(Set<Integer> pids) throws IOException {
      failIfEnded();
    }

    @Override
    public synchronized void close() throws IOException {
      super.close();
      stop();
      folder.close();
    }

    private void failIfEnded() throws IOException {
      if (process != null && !process.isAlive()) {
        try (InputStream in = Files.newInputStream(log)) {
          throw new IOException(
              zap
                  + " ended with status "
                  + process.exitValue()
                  + ": "
                  + UntrustedText.collapse(new String(BoundedStreams.readUpTo(in, 400), UTF_8)));
        }
      }
    }

    /** The next one cannot have the tuner until this one has gone. */
    private void stop() throws IOException {
      Process running = process;
      process = null;
      try {
        if (running != null) {
          running.destroy();
          if (!running.waitFor(1, TimeUnit.SECONDS)) {
            running.destroyForcibly().waitFor(1, TimeUnit.SECONDS);
          }
        }
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
    }
  }
}
