package org.airguide.tests.felix;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.bearer.Transmission;
import org.airguide.fixtures.Await;
import org.airguide.kit.Datagrams;
import org.airguide.writers.dvbh.MultiplexSettings;
import org.airguide.writers.dvbh.Multiplexer;

/** The datagrams of a capture or a head-end, ready to be sent again over the test's own network. */
final class CaptureReplay implements TimedDatagramSink, Transmission {
  private record Datagram(Flow flow, ByteBuffer payload) {}

  private final List<Datagram> datagrams = new ArrayList<>();
  private long lastMicros;

  CaptureReplay() {}

  CaptureReplay(RecordingFormat format, Path capture) throws IOException {
    try (InputStream in = Files.newInputStream(capture)) {
      format.replay(in, capture.toString(), this);
    }
  }

  @Override
  public void advanceTo(long epochMicros) {
    lastMicros = epochMicros;
  }

  @Override
  public void accept(Flow flow, ByteBuffer payload) {
    datagrams.add(new Datagram(flow, ByteBuffer.allocate(payload.remaining()).put(payload).flip()));
  }

  @Override
  public boolean isLive() {
    return false;
  }

  @Override
  public void send(Flow flow, ByteBuffer payload, long epochMicros) {
    advanceTo(epochMicros);
    accept(flow, payload.duplicate());
  }

  @Override
  public void close() {}

  /** Those of some flows, for an emulated modem. */
  Datagrams signal(Predicate<Flow> carried) {
    Datagrams signal = new Datagrams();
    datagrams.stream()
        .filter(datagram -> carried.test(datagram.flow()))
        .forEach(datagram -> signal.send(datagram.flow(), datagram.payload(), 0));
    return signal;
  }

  int size() {
    return datagrams.size();
  }

  /** A range as a DVB-H multiplex, dated when the capture was made. */
  byte[] multiplex(int from, int to) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try (Multiplexer multiplexer =
        new Multiplexer(out, new MultiplexSettings(Map.of("mpeFec", 256, "cycleMillis", 300)))) {
      for (Datagram datagram : datagrams.subList(from, to)) {
        multiplexer.send(datagram.flow(), datagram.payload(), lastMicros);
      }
    }
    return out.toByteArray();
  }

  /** Returns once a bearer has delivered every datagram of a range. */
  void awaitOn(Bearer bearer, int from, int to) throws Exception {
    Set<ByteBuffer> awaited = ConcurrentHashMap.newKeySet();
    datagrams.subList(from, to).forEach(datagram -> awaited.add(datagram.payload()));
    try (Subscription open =
        bearer.open(datagrams.get(from).flow(), (flow, payload) -> awaited.remove(payload))) {
      Await.until("the bearer has delivered them", awaited::isEmpty);
    }
  }

  /** Sends a range, and loses none of it: each datagram is read before the next goes. */
  void send(int from, int to) throws Exception {
    try (DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET)) {
      for (Datagram datagram : datagrams.subList(from, to)) {
        Flow flow = datagram.flow();
        channel.send(
            datagram.payload().duplicate(), new InetSocketAddress(flow.destination(), flow.port()));
        Thread.sleep(1);
        Await.until("the socket has been read", CaptureReplay::queuesAreEmpty);
      }
    }
  }

  private static boolean queuesAreEmpty() throws IOException {
    return Files.readAllLines(Path.of("/proc/net/udp")).stream()
        .skip(1)
        .allMatch(line -> line.trim().split("\\s+")[4].endsWith(":00000000"));
  }
}
