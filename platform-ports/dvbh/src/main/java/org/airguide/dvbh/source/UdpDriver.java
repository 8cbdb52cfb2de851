package org.airguide.dvbh.source;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.Flow;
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
 * A transport stream in UDP datagrams, bare or in RTP (RFC 2250), received through the IP bearer.
 */
@Component(
    configurationPid = "org.airguide.dvbh.udp",
    configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class UdpDriver implements TunerDriver {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(UdpDriver.class, "org.airguide.dvbh.udp");

  private static final int BUFFER = 512 * 1024;
  private static final int RTP_HEADER = 12;

  private final Bearer network;
  private final Flow flow;

  @Activate
  public UdpDriver(
      Map<String, Object> settings,
      @Reference(target = "(airguide.bearer=ip)") Bearer network,
      @Reference Findings findings) {
    this.network = network;
    SettingValues values = DECLARED.read(settings, findings).usable();
    this.flow =
        values
            .parse("address", url -> Flow.parse(url.replaceFirst("(?i)^rtp:", "udp:")))
            .orElseThrow(
                () -> new IllegalArgumentException("address must be udp://[source@]group:port"));
  }

  @Override
  public String name() {
    return "udp";
  }

  @Override
  public Tuner open() throws IOException {
    Queued queued = new Queued();
    Subscription subscription =
        network.open(flow, (from, payload) -> queued.put(withoutRtp(payload)));
    return new Tuner() {
      @Override
      public int read(byte[] into) throws IOException {
        return queued.take(into);
      }

      @Override
      public void close() {
        subscription.close();
        queued.end();
      }
    };
  }

  /**
   * A packet's sync byte would be RTP version 1, so version 2 tells the two apart (RFC 3550 5.1).
   */
  private static ByteBuffer withoutRtp(ByteBuffer datagram) {
    int at = datagram.position();
    int end = datagram.limit();
    int flags = datagram.remaining() < RTP_HEADER ? 0 : datagram.get(at) & 0xFF;
    if (flags >> 6 == 2) {
      at += RTP_HEADER + 4 * (flags & 15);
      if ((flags & 0x10) != 0 && at + 4 <= end) {
        at += 4 + 4 * (datagram.getShort(at + 2) & 0xFFFF);
      }
      end -= (flags & 0x20) == 0 ? 0 : datagram.get(end - 1) & 0xFF;
      datagram.limit(Math.max(end, 0)).position(Math.max(0, Math.min(at, end)));
    }
    return datagram;
  }

  /** A datagram that finds no room is dropped, and the continuity counters show it. */
  private static final class Queued {
    private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER);
    private boolean ended;

    synchronized void put(ByteBuffer payload) {
      if (payload.remaining() <= bytes.remaining()) {
        bytes.put(payload);
        notifyAll();
      }
    }

    synchronized int take(byte[] into) throws InterruptedIOException {
      try {
        while (bytes.position() == 0 && !ended) {
          wait();
        }
      } catch (InterruptedException e) {
        throw new InterruptedIOException();
      }
      int count = Math.min(into.length, bytes.position());
      bytes.flip();
      bytes.get(into, 0, count).compact();
      return ended ? -1 : count;
    }

    synchronized void end() {
      ended = true;
      notifyAll();
    }
  }
}
