package org.airguide.atsc3.alp;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.ip.AlpHeader;
import org.airguide.base.ip.AlpReader;
import org.airguide.base.ip.IpPackets;
import org.airguide.base.ip.RohcDecompressor.Check;
import org.airguide.base.port.FramedFormat;

/**
 * Cuts a stream of bytes into ALP packets. ALP has no sync pattern and no checksum, so the stream
 * is taken up, at its start and after damage, at a packet that can be verified: IP with its
 * checksums right, compressed or not, or a table of link layer signalling.
 */
public final class AlpStream implements FramedFormat.Deframer {
  private static final FindingCode SYNC =
      new FindingCode("atsc3.lost-sync", Severity.WARNING, "A/330 5");

  /** The longest packet that is believed without being verified. */
  private static final int MOST_TRUSTED = 4096;

  private static final int IP_HEADER = 20;

  private enum Verdict {
    VERIFIED,
    PLAUSIBLE,
    WRONG,
    UNFINISHED
  }

  private final Findings findings;
  private final String where;
  private final AlpReader packets;
  private final AlpHeader header = new AlpHeader();
  private final byte[] bytes = new byte[0xFFFF + 2 * AlpHeader.MAX_SIZE];
  private final ByteBuffer window = ByteBuffer.wrap(bytes);
  private final ByteReader reader = new ByteReader(window);
  private int at;
  private int end;
  private boolean synced;
  private boolean wasSynced;
  private long skipped;

  /** Whether any of the skipped bytes is more than the zeros of padding. */
  private boolean damaged;

  /** How far ahead the compressed packet that was last found damaged claims to end. */
  private int claimedEnd = -1;

  public AlpStream(
      Findings findings, String where, Consumer<ByteBuffer> ip, AlpReader.Tables tables) {
    this.findings = findings;
    this.where = where;
    this.packets = new AlpReader(findings, where, ip, tables);
  }

  /** Where the first packet that looks sound starts in the head of a stream, or -1. */
  static int firstPacket(byte[] head) {
    AlpStream stream =
        new AlpStream((code, place, detail) -> {}, "", ip -> {}, (type, table) -> {});
    System.arraycopy(head, 0, stream.bytes, 0, head.length);
    for (stream.end = head.length; stream.at < stream.end; stream.at++) {
      Verdict verdict = stream.judgeStart(true);
      if (verdict == Verdict.PLAUSIBLE && stream.header.type == AlpHeader.COMPRESSED) {
        verdict = stream.judgeCompressed(true);
      }
      if (verdict == Verdict.VERIFIED) {
        return stream.at;
      }
    }
    return -1;
  }

  @Override
  public void push(ByteBuffer more) {
    while (more.hasRemaining()) {
      if (end == bytes.length || at == end) {
        System.arraycopy(bytes, at, bytes, 0, end - at);
        end -= at;
        at = 0;
      }
      int count = Math.min(more.remaining(), bytes.length - end);
      more.get(bytes, end, count);
      end += count;
      cut(false);
    }
  }

  @Override
  public void finish() {
    cut(true);
    packets.interrupt();
    reportGap();
  }

  private void cut(boolean last) {
    while (at < end) {
      Verdict verdict = judge(last);
      if (verdict == Verdict.UNFINISHED && !last) {
        return;
      }
      if (verdict == Verdict.VERIFIED || verdict == Verdict.PLAUSIBLE) {
        reportGap();
        synced = true;
        wasSynced = true;
        claimedEnd = -1;
        window.limit(at + header.size + header.length).position(at);
        at = window.limit();
        packets.read(window);
      } else {
        packets.interrupt();
        synced = false;
        damaged |= bytes[at] != 0;
        skipped++;
        claimedEnd = Math.max(-1, claimedEnd - 1);
        at++;
      }
    }
  }

  private Verdict judge(boolean last) {
    Verdict verdict = judgeStart(last);
    if (verdict == Verdict.PLAUSIBLE && header.type == AlpHeader.COMPRESSED) {
      return judgeCompressed(last);
    }
    if (verdict == Verdict.WRONG || (verdict == Verdict.PLAUSIBLE && !synced)) {
      return Verdict.WRONG;
    }
    if (verdict == Verdict.UNFINISHED || end - at < header.size + header.length) {
      return Verdict.UNFINISHED;
    }
    if (!synced && header.segment == 0) {
      return judgeNext();
    }
    boolean single = header.type == AlpHeader.IPV4 && header.segment < 0 && header.components == 1;
    return single && !IpPackets.hasRightChecksums(bytes, at + header.size, header.length)
        ? Verdict.WRONG
        : verdict;
  }

  /**
   * Stray bytes before a sound IP header can look like a first segment, whose length nothing bears
   * out. The header of the second segment does.
   */
  private Verdict judgeNext() {
    int next = at + header.size + header.length;
    if (end - next < 3) {
      return Verdict.UNFINISHED;
    }
    return bytes[next] >> 3 == 2 && bytes[next + 2] >> 3 == 1 ? Verdict.VERIFIED : Verdict.WRONG;
  }

  private Verdict judgeCompressed(boolean last) {
    boolean inStep = wasSynced && !damaged;
    int size = header.size + header.length;
    if (!inStep && (header.segment >= 0 || header.length > MOST_TRUSTED || !mayBeChecked())) {
      return Verdict.WRONG;
    }
    if (end - at < size) {
      return Verdict.UNFINISHED;
    }
    Check check = checkCompressed();
    if (check == Check.SOUND_IR || (check == Check.SOUND && (inStep || claimedEnd == 0))) {
      return Verdict.VERIFIED;
    }
    if (check == Check.SOUND) {
      return judgeSuccessor(size, last);
    }
    if (inStep && (check == Check.UNKNOWN || header.components > 1)) {
      return Verdict.PLAUSIBLE;
    }
    if (inStep || claimedEnd == 0) {
      claimedEnd = size;
    }
    return Verdict.WRONG;
  }

  /** Without a context only an IR packet can be, so no other's false length is waited for. */
  private boolean mayBeChecked() {
    int type = at + header.size;
    return packets.decompressor().hasContexts()
        || end - type < 2
        || (bytes[type] & 0xFE) == 0xFC
        || (bytes[type + 1] & 0xFE) == 0xFC;
  }

  /** Checks the first compressed packet in an ALP packet that has come whole. */
  private Check checkCompressed() {
    if (header.segment >= 0) {
      return Check.UNKNOWN;
    }
    int start = at + header.size;
    window.limit(start + firstLength()).position(start);
    return packets.decompressor().check(window);
  }

  /** A search meets many false headers, so one checksum is too little. The next must hold too. */
  private Verdict judgeSuccessor(int size, boolean last) {
    at += size;
    Verdict verdict = at == end && last ? Verdict.VERIFIED : judgeStart(last);
    if (verdict == Verdict.PLAUSIBLE && header.type == AlpHeader.COMPRESSED) {
      if (header.length > MOST_TRUSTED) {
        verdict = Verdict.WRONG;
      } else if (end - at < header.size + header.length) {
        verdict = Verdict.UNFINISHED;
      } else {
        Check check = checkCompressed();
        verdict = check == Check.SOUND || check == Check.SOUND_IR ? Verdict.VERIFIED : verdict;
      }
    }
    at -= size;
    // This puts the first packet's header back.
    judgeStart(last);
    return verdict == Verdict.PLAUSIBLE ? Verdict.WRONG : verdict;
  }

  private int firstLength() {
    return header.components == 1 ? header.length : header.componentLengths[0];
  }

  /** Judges a packet by its first bytes, so that a false length is not waited for. */
  private Verdict judgeStart(boolean last) {
    try {
      window.limit(end).position(at);
      reader.reset(window);
      header.read(reader);
    } catch (MalformedException e) {
      return last || end - at >= AlpHeader.MAX_SIZE ? Verdict.WRONG : Verdict.UNFINISHED;
    }
    boolean reserved = header.type % 2 == 1 && header.type != AlpHeader.TRANSPORT_STREAM;
    if (reserved || header.length == 0) {
      return Verdict.WRONG;
    }
    if (header.type == AlpHeader.IPV4 && header.segment < 0) {
      return judgeIp(firstLength());
    }
    if (header.type == AlpHeader.COMPRESSED && packets.decompressor().hasContexts()) {
      return Verdict.PLAUSIBLE;
    }
    if (header.length > MOST_TRUSTED) {
      return Verdict.WRONG;
    }
    if (header.type == AlpHeader.IPV4 && header.segment == 0 && header.length >= IP_HEADER) {
      return judgeIp(-1);
    }
    boolean table =
        header.type == AlpHeader.SIGNALLING
            && (header.signallingType == LinkMap.TYPE
                || header.signallingType == AlpReader.DESCRIPTION_TABLE)
            && header.signallingExtension == 0xFFFF
            && bytes[at + header.size - 1] == 0x0F;
    return table ? Verdict.VERIFIED : Verdict.PLAUSIBLE;
  }

  /** Takes the length that the first IP packet must have, or -1 for any. */
  private Verdict judgeIp(int length) {
    int ip = at + header.size;
    if (length >= 0 && length < IP_HEADER) {
      return Verdict.WRONG;
    }
    if (end - ip < IP_HEADER) {
      return Verdict.UNFINISHED;
    }
    int stated = bytes[ip] >> 4 == 4 ? IpPackets.length(bytes, ip, 0xFFFF) : -1;
    if (stated < 0 || (length >= 0 && stated != length)) {
      return Verdict.WRONG;
    }
    if (bytes[ip] != 0x45) {
      return Verdict.PLAUSIBLE;
    }
    return IpPackets.hasRightChecksums(bytes, ip, IP_HEADER) ? Verdict.VERIFIED : Verdict.WRONG;
  }

  private void reportGap() {
    if (damaged && wasSynced) {
      findings.report(SYNC, where, "skipped " + skipped + " bytes that are no sound ALP packet");
    }
    skipped = 0;
    damaged = false;
  }
}
