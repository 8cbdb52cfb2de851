package org.airguide.bcmcs.hdlc;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.base.ip.IpPackets;
import org.airguide.base.port.FramedFormat;

/**
 * Finds the IP packets in HDLC-like framing. Whether BCMCS sends PPP's address, control and
 * protocol fields is not known, so each may be there or not. No control character is taken as
 * inserted.
 */
public final class HdlcStream implements FramedFormat.Deframer {
  private static final FindingCode FRAME =
      new FindingCode("bcmcs.bad-frame", Severity.WARNING, "RFC 1662 4.3");
  private static final FindingCode NOT_IP = new FindingCode("bcmcs.not-ip", Severity.NOTE, "");
  private static final int FCS_BYTES = 2;

  private final Findings findings;
  private final String where;
  private final Consumer<ByteBuffer> packets;
  private final byte[] frame = new byte[4 + 40 + 0xFFFF + FCS_BYTES];
  private final ByteBuffer window = ByteBuffer.wrap(frame);
  private int length;
  private int fcs = Hdlc.INITIAL_FCS;
  private boolean escaped;

  /** Whether all since the last flag is the ones or zeros of an idle line. */
  private boolean idle = true;

  /** Whether a flag has come. What is before the first may be the end of an earlier frame. */
  private boolean started;

  public HdlcStream(Findings findings, String where, Consumer<ByteBuffer> packets) {
    this.findings = findings;
    this.where = where;
    this.packets = packets;
  }

  @Override
  public void push(ByteBuffer bytes) {
    while (bytes.hasRemaining()) {
      int octet = bytes.get() & 0xFF;
      idle &= octet == Hdlc.FLAG || octet == 0 || octet == 0xFF;
      if (octet == Hdlc.FLAG) {
        end();
      } else if (octet == Hdlc.ESCAPE && !escaped) {
        escaped = true;
      } else {
        octet ^= escaped ? Hdlc.FLIP : 0;
        escaped = false;
        fcs = Hdlc.fcs(fcs, octet);
        frame[Math.min(length, frame.length - 1)] = (byte) octet;
        length = Math.min(length + 1, frame.length + 1);
      }
    }
  }

  @Override
  public void finish() {
    end();
  }

  private void end() {
    if (fcs == Hdlc.GOOD_FCS && !escaped && length > FCS_BYTES && length <= frame.length) {
      unwrap(length - FCS_BYTES);
    } else if (started && !idle) {
      String fault =
          escaped
              ? "was aborted"
              : length > frame.length ? "is longer than any IP packet" : "fails its check sequence";
      findings.report(FRAME, where, "dropped a frame that " + fault);
    }
    started = true;
    idle = true;
    escaped = false;
    length = 0;
    fcs = Hdlc.INITIAL_FCS;
  }

  private void unwrap(int end) {
    int at = frame[0] == (byte) 0xFF && frame[1] == 3 ? 2 : 0;
    int protocolAt = frame[at] == 0 ? at + 1 : at;
    boolean named = frame[protocolAt] == Hdlc.IPV4 || frame[protocolAt] == Hdlc.IPV6;
    int start = named ? protocolAt + 1 : at;
    if (start > end || IpPackets.length(frame, start, end - start) < 0) {
      findings.report(
          NOT_IP,
          where,
          "left out a frame that holds no plain IP packet; its header may be compressed");
      return;
    }
    window.limit(end).position(start);
    packets.accept(window);
  }
}
