package org.airguide.base.port;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.api.inspect.LinkFraming;
import org.airguide.api.inspect.TreeSink;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.ip.IpReader;

/** Reads recordings of a link layer that has no time stamps. */
public abstract class FramedFormat implements LinkFraming {
  /** Finds the IP packets in a stream of bytes. */
  public interface Deframer {
    /** Takes the bytes from position to limit, which are cut anywhere. */
    void push(ByteBuffer bytes);

    /** Tells that no more will come. */
    void finish();
  }

  private static final FindingCode CUT = new FindingCode("wire.damaged-file", Severity.WARNING, "");
  private static final int MOST_FLOWS = 1024;

  private final String kind;
  private final Findings findings;

  /** Takes the link layer's name. */
  protected FramedFormat(String kind, Findings findings) {
    this.kind = kind;
    this.findings = findings;
  }

  public abstract Deframer deframer(Findings damage, String name, Consumer<ByteBuffer> packets);

  @Override
  public final void replay(InputStream in, String name, TimedDatagramSink sink) throws IOException {
    IpReader ip = new IpReader(findings, name, sink);
    unwrap(in, name, ip::read);
    ip.finish();
  }

  @Override
  public final void unwrap(InputStream in, String name, PacketSink sink) throws IOException {
    read(in, name, findings, packet -> sink.accept(packet, 0));
  }

  /** Lists the flows. Damage is left for the replay to report. */
  @Override
  public final void describe(InputStream in, String name, TreeSink out) throws IOException {
    Map<Flow, Long> counts = new LinkedHashMap<>();
    Findings silent = (code, where, detail) -> {};
    IpReader ip =
        new IpReader(
            silent,
            name,
            (flow, payload) -> {
              if (counts.size() < MOST_FLOWS || counts.containsKey(flow)) {
                counts.merge(flow, 1L, Long::sum);
              }
            });
    read(in, name, silent, packet -> ip.read(packet, 0));
    out.open(kind, Collections.singletonMap("from", name), "");
    for (Map.Entry<Flow, Long> flow : counts.entrySet()) {
      DocumentTrees.leaf(out, "Flow", "address", flow.getKey(), "datagrams", flow.getValue());
    }
    out.close();
  }

  private void read(InputStream in, String name, Findings damage, Consumer<ByteBuffer> packets)
      throws IOException {
    Deframer deframer = deframer(damage, name, packets);
    byte[] chunk = new byte[1 << 14];
    try {
      for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
        if (Thread.currentThread().isInterrupted()) {
          throw new InterruptedIOException("the reading of " + name + " was stopped");
        }
        deframer.push(ByteBuffer.wrap(chunk, 0, count));
      }
    } catch (MalformedException e) {
      damage.report(CUT, name, "stopped reading: " + e.getMessage());
    }
    deframer.finish();
  }
}
