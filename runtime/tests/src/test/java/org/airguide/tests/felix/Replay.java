package org.airguide.tests.felix;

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
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.fixtures.Await;

/** The datagrams of a capture, ready to be sent again over the test's own network. */
final class Replay implements TimedDatagramSink {
  private record Datagram(Flow flow, ByteBuffer payload) {}

  private final List<Datagram> datagrams = new ArrayList<>();

  Replay(RecordingFormat format, Path capture) throws IOException {
    try (InputStream in = Files.newInputStream(capture)) {
      format.replay(in, capture.toString(), this);
    }
  }

  @Override
  public void advanceTo(long epochMicros) {}

  @Override
  public void accept(Flow flow, ByteBuffer payload) {
    datagrams.add(new Datagram(flow, ByteBuffer.allocate(payload.remaining()).put(payload).flip()));
  }

  int size() {
    return datagrams.size();
  }

  /** Sends a range, and loses none of it: each datagram is read before the next goes. */
  void send(int from, int to) throws Exception {
    try (DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET)) {
      for (Datagram datagram : datagrams.subList(from, to)) {
        Flow flow = datagram.flow();
        channel.send(
            datagram.payload().duplicate(), new InetSocketAddress(flow.destination(), flow.port()));
        Thread.sleep(1);
        Await.until("the socket has been read", Replay::queuesAreEmpty);
      }
    }
  }

  private static boolean queuesAreEmpty() throws IOException {
    return Files.readAllLines(Path.of("/proc/net/udp")).stream()
        .skip(1)
        .allMatch(line -> line.trim().split("\\s+")[4].endsWith(":00000000"));
  }
}
