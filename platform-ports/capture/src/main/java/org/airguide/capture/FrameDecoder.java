package org.airguide.capture;

import java.nio.ByteBuffer;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.base.ip.AlpReader;
import org.airguide.base.ip.IpReader;

/** Takes the frames of one capture and passes on their datagrams. */
final class FrameDecoder {
  private final Findings findings;
  private final String name;
  private final TimedDatagramSink sink;
  private final IpReader ip;
  private final AlpReader alp;
  private long micros;
  private long count;
  private long notIp;

  FrameDecoder(Findings findings, String name, TimedDatagramSink sink) {
    this.findings = findings;
    this.name = name;
    this.sink = sink;
    this.ip = new IpReader((code, where, detail) -> report(code, detail), name, sink);
    this.alp =
        new AlpReader(
            (code, where, detail) -> report(code, detail),
            name,
            packet -> ip.read(packet, micros),
            (type, table) -> {});
  }

  long count() {
    return count;
  }

  void accept(LinkType link, ByteBuffer frame, long epochMicros) {
    count++;
    if (link == LinkType.ATSC_ALP) {
      micros = epochMicros;
      sink.advanceTo(epochMicros);
      alp.read(frame);
      return;
    }
    int start = link.findIp(frame);
    if (start == LinkType.NOT_IP) {
      notIp++;
    } else if (start == LinkType.TOO_SHORT) {
      report(CaptureFinding.BAD_PACKET, "dropped a frame that ends within its link-layer header");
    } else {
      frame.position(start);
      sink.advanceTo(epochMicros);
      ip.read(frame, epochMicros);
    }
  }

  /** Counts a frame that cannot be read, so that later ones keep the numbers Wireshark shows. */
  void skip() {
    count++;
  }

  void report(FindingCode code, String detail) {
    findings.report(code, count == 0 ? name : name + " packet " + count, detail);
  }

  void finish() {
    ip.finish();
    long others = notIp + ip.otherProtocols();
    if (others > 0) {
      findings.report(
          CaptureFinding.NOT_UDP, name, others + " of " + count + " packets are not UDP");
    }
  }
}
