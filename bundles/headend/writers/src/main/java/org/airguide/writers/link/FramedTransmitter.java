package org.airguide.writers.link;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import java.util.Locale;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.Transmitter;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.ip.IpWriter;

/** Records datagrams as IP packets in a link layer's framing, in a file of a certain ending. */
public abstract class FramedTransmitter implements Transmitter {
  /** Frames the packets of one file. */
  public interface Framer {
    void write(Flow flow, byte[] packet, OutputStream out) throws IOException;
  }

  private final String ending;

  protected FramedTransmitter(String ending) {
    this.ending = ending;
  }

  protected abstract Framer framer();

  @Override
  public final boolean accepts(String destination) {
    return destination.toLowerCase(Locale.ROOT).endsWith(ending) && !destination.contains("://");
  }

  @Override
  public final Transmission open(String destination) throws IOException {
    try {
      return open(new BufferedOutputStream(Files.newOutputStream(Paths.get(destination))));
    } catch (InvalidPathException e) {
      throw new IOException(destination + " is not a possible file name", e);
    }
  }

  /** Writes to a stream, which the result closes. */
  public final Transmission open(OutputStream out) {
    Framer framer = framer();
    IpWriter ip = new IpWriter();
    return new Transmission() {
      @Override
      public boolean isLive() {
        return false;
      }

      @Override
      public void send(Flow flow, ByteBuffer payload, long epochMicros) throws IOException {
        ByteBuffer packet = ip.write(flow, payload);
        framer.write(flow, new ByteReader(packet).bytes(packet.remaining()), out);
      }

      @Override
      public void close() throws IOException {
        out.close();
      }
    };
  }
}
