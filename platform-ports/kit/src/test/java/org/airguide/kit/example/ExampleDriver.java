package org.airguide.kit.example;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.dvbh.driver.Channel;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;

/**
 * A driver for a tuner whose daemon streams over TCP, and takes commands as lines on the same
 * socket.
 */
@Component
public final class ExampleDriver implements TunerDriver {
  private final int port;

  @Activate
  public ExampleDriver(Map<String, Object> settings) {
    port = Integer.parseInt(settings.getOrDefault("port", 7400).toString());
  }

  @Override
  public String name() {
    return "example";
  }

  @Override
  public Tuner open() throws IOException {
    Socket daemon = new Socket(InetAddress.getLoopbackAddress(), port);
    return new Tuner() {
      @Override
      public int read(byte[] into) throws IOException {
        return daemon.getInputStream().read(into);
      }

      @Override
      public void filter(Set<Integer> pids) throws IOException {
        send("pids " + pids.stream().map(Object::toString).collect(Collectors.joining(" ")));
      }

      @Override
      public boolean tune(Channel channel) throws IOException {
        send("tune " + channel.frequency());
        return true;
      }

      @Override
      public void sleep(Duration time) throws IOException {
        send("sleep " + time.toMillis());
      }

      // This also ends a read that is waiting.
      @Override
      public void close() throws IOException {
        daemon.close();
      }

      private void send(String line) throws IOException {
        daemon.getOutputStream().write((line + "\n").getBytes(US_ASCII));
      }
    };
  }
}
