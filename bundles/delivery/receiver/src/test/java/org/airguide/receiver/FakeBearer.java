package org.airguide.receiver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.RecordingFormat;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;

/** A bearer and a recording format for tests, and the datagrams to feed them. */
final class FakeBearer implements Bearer, RecordingFormat {
  static final Flow GROUP = Flow.parse("udp://239.0.0.1:4000");
  static final Flow FLOW = Flow.parse("udp://10.0.0.1@239.0.0.1:4000");
  static final Instant START = Instant.parse("2020-11-17T07:20:00Z");
  private static final int MAGIC = 0x7E57CA97;

  final Map<Flow, DatagramSink> open = new ConcurrentHashMap<>();
  volatile boolean refusing;

  /** A session whose files are "location=text". */
  static FluteSender sender(FluteSender.Builder builder, String... files) {
    FluteSender sender = builder.build();
    for (String file : files) {
      String[] parts = file.split("=", 2);
      sender.add(OutgoingFile.of(parts[0], parts[1].getBytes(UTF_8)));
    }
    return sender;
  }

  /** Records a round of each sender in turn, with a datagram a second from {@link #START}. */
  static byte[] record(FluteSender... rounds) throws IOException {
    ByteWriter out = new ByteWriter().u32(MAGIC);
    Instant now = START;
    for (FluteSender sender : rounds) {
      for (; sender.next(now); now = now.plusSeconds(1)) {
        ByteBuffer datagram = sender.datagram();
        out.u32(now.getEpochSecond()).u16(datagram.remaining());
        out.bytes(datagram.array(), 0, datagram.remaining());
      }
    }
    return out.toByteArray();
  }

  /** Sends a round to whoever has the flow open. */
  void send(FluteSender sender) throws IOException {
    while (sender.next(START)) {
      open.forEach(
          (flow, sink) -> {
            if (flow.includes(FLOW)) {
              sink.accept(FLOW, sender.datagram());
            }
          });
    }
  }

  @Override
  public String name() {
    return "air";
  }

  @Override
  public Subscription open(Flow flow, DatagramSink sink) throws IOException {
    if (refusing) {
      throw new IOException("no signal");
    }
    open.put(flow, sink);
    return () -> open.remove(flow);
  }

  @Override
  public boolean recognises(byte[] head) {
    return head.length >= 4 && ByteBuffer.wrap(head).getInt() == MAGIC;
  }

  @Override
  public void replay(InputStream in, String name, TimedDatagramSink sink) throws IOException {
    ByteReader all = new ByteReader(in.readAllBytes());
    for (all.skip(4); all.remaining() > 0; ) {
      sink.advanceTo(all.u32() * 1_000_000);
      sink.accept(FLOW, ByteBuffer.wrap(all.bytes(all.u16())));
    }
  }
}
