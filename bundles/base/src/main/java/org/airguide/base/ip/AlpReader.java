package org.airguide.base.ip;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.Consumer;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;

/** Takes the packets of ATSC 3.0's link layer (A/330 5) and passes on the IP packets in them. */
public final class AlpReader {
  /** Takes a table of link layer signalling (A/330 5.2). */
  public interface Tables {
    void accept(int signallingType, ByteReader table) throws MalformedException;
  }

  /** The signalling type of the ROHC-U description table, which the reader keeps for itself. */
  public static final int DESCRIPTION_TABLE = 2;

  public static final FindingCode DAMAGED =
      new FindingCode("alp.bad-packet", Severity.WARNING, "A/330 5.1");

  private static final FindingCode SKIPPED =
      new FindingCode("alp.not-ip", Severity.NOTE, "A/330 5.1.1");

  /** The most that 32 segments hold. */
  private static final int MOST_JOINED = 32 * 2047;

  private final Findings findings;
  private final String where;
  private final Consumer<ByteBuffer> packets;
  private final Tables tables;
  private final AlpHeader header = new AlpHeader();
  private final ByteReader reader = new ByteReader(new byte[0]);
  private final RohcDecompressor decompressor;
  private ByteBuffer segments = ByteBuffer.allocate(0);
  private int segmentType;
  private int nextSegment;
  private int reportedTypes;

  /** Makes a reader for one thread. Each IP packet is lent from position to limit. */
  public AlpReader(Findings findings, String where, Consumer<ByteBuffer> packets, Tables tables) {
    this.findings = findings;
    this.where = where;
    this.packets = packets;
    this.tables = tables;
    this.decompressor = new RohcDecompressor(findings, where, packets);
  }

  /** What holds the contexts of this link's compressed headers. */
  public RohcDecompressor decompressor() {
    return decompressor;
  }

  /** Reads the packet between position and limit, which are changed. */
  public void read(ByteBuffer packet) {
    try {
      reader.reset(packet.order(ByteOrder.BIG_ENDIAN));
      header.read(reader);
      reader.skip(header.length);
      int start = packet.position() + header.size;
      packet.limit(start + header.length).position(start);
      if (header.type != AlpHeader.IPV4
          && header.type != AlpHeader.COMPRESSED
          && header.type != AlpHeader.SIGNALLING) {
        skip();
      } else if (header.segment >= 0) {
        join(packet);
      } else {
        split(packet);
      }
    } catch (MalformedException e) {
      findings.report(DAMAGED, where, "dropped a packet: " + e.getMessage());
    }
  }

  /** Tells that packets were lost, so that no segments are joined across the gap. */
  public void interrupt() {
    if (nextSegment > 0) {
      findings.report(DAMAGED, where, "dropped a packet that lacks segment " + nextSegment);
    }
    nextSegment = 0;
  }

  /** Segments of one packet are consecutive (A/330 4.1.1.1). */
  private void join(ByteBuffer payload) throws MalformedException {
    if (header.segment != nextSegment || header.type != segmentType) {
      interrupt();
    }
    if (header.segment != nextSegment) {
      throw new MalformedException("segment " + header.segment + " came without those before it");
    }
    nextSegment++;
    segmentType = header.type;
    if (segments.capacity() == 0) {
      segments = ByteBuffer.allocate(MOST_JOINED);
    }
    if (header.segment == 0) {
      segments.clear();
    }
    segments.put(payload);
    if (header.lastSegment) {
      nextSegment = 0;
      segments.flip();
      pass(segments);
    }
  }

  private void split(ByteBuffer payload) throws MalformedException {
    interrupt();
    int end = payload.limit();
    int at = payload.position();
    for (int i = 0; i < header.components; i++) {
      int next = i == header.components - 1 ? end : at + header.componentLengths[i];
      payload.limit(next).position(at);
      pass(payload);
      at = next;
    }
  }

  private void pass(ByteBuffer content) throws MalformedException {
    if (header.type == AlpHeader.IPV4) {
      packets.accept(content);
    } else if (header.type == AlpHeader.COMPRESSED) {
      decompressor.read(content);
    } else if (header.signallingType == DESCRIPTION_TABLE) {
      reader.reset(content);
      decompressor.describe(reader);
    } else {
      tables.accept(header.signallingType, new ByteReader(content));
    }
  }

  private void skip() {
    if ((reportedTypes & 1 << header.type) == 0) {
      reportedTypes |= 1 << header.type;
      findings.report(
          SKIPPED, where, "packets of type " + header.type + " hold no IP, and are left out");
    }
  }
}
