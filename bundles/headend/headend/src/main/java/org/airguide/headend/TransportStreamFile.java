package org.airguide.headend;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.util.Locale;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.Transmitter;

/** Records the datagrams of a {@link TableBroadcast} as the packets that they hold. */
public final class TransportStreamFile implements Transmitter {
  @Override
  public boolean accepts(String destination) {
    return destination.toLowerCase(Locale.ROOT).endsWith(".ts") && !destination.contains("://");
  }

  @Override
  public Transmission open(String destination) throws IOException {
    OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(Paths.get(destination)), 64 * 1024);
    return new Transmission() {
      @Override
      public boolean isLive() {
        return false;
      }

      @Override
      public void send(Flow flow, ByteBuffer payload, long epochMicros) throws IOException {
        byte[] packets = new byte[payload.remaining()];
        payload.duplicate().get(packets);
        out.write(packets);
      }

      @Override
      public void close() throws IOException {
        out.close();
      }
    };
  }
}
