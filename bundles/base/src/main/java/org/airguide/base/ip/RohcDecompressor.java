package org.airguide.base.ip;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Consumer;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;

/**
 * Restores the IP and UDP headers that ROHC has compressed: profile 2 in unidirectional mode (A/330
 * 6; RFC 3095, 4815 and 5795). One thread uses it.
 *
 * <p>A UDP checksum covers the addresses, the ports and the payload, which is all that a receiver
 * uses. So where a flow has one, it decides whose a packet is and whether it is passed on, and a
 * loss costs no packet after it. Other flows have ROHC's CRC alone, and follow RFC 3095 5.3.2.
 */
public final class RohcDecompressor {
  /** What a packet's own checks say of it. */
  public enum Check {
    /** It is an IR packet, and they hold. */
    SOUND_IR,
    /** Its UDP checksum holds. That of stray bytes does about once in 30,000 times. */
    SOUND,
    DAMAGED,
    UNKNOWN
  }

  // What a packet was found to be.
  private static final int CHECKSUM_HOLDS = 0;
  private static final int CRC_HOLDS = 1;
  private static final int BAD_CHECKSUM = 2;
  private static final int BAD_CRC = 3;
  private static final int NO_CONTEXT = 4;
  private static final int SHARED_CID = 5;

  // The references for a compressed header, in the order in which they are tried.
  private static final int DESCRIBED_AND_DUE = 0;
  private static final int LAST = 1;
  private static final int DESCRIBED = 2;
  private static final int LAST_AND_WRAPPED = 3;
  private static final int LAST_WITH_OTHER_RND = 4;

  /** The headers that must hold in a row after a CRC failure (RFC 3095 5.3.2.2.4 e). */
  private static final int PROOFS = 3;

  private final Findings findings;
  private final String where;
  private final Consumer<ByteBuffer> packets;
  private final RohcContexts contexts;
  private final RohcPacket packet = new RohcPacket();

  // How the packet was read.
  private RohcContext context = packet.staticChain;
  private boolean large;
  private int reference;

  RohcDecompressor(Findings findings, String where, Consumer<ByteBuffer> packets) {
    this.findings = findings;
    this.where = where;
    this.packets = packets;
    this.contexts = new RohcContexts(findings, where);
  }

  /** Whether any packet but an IR could be read. */
  public boolean hasContexts() {
    return !contexts.isEmpty();
  }

  /** Checks the packet from position to limit, and changes no context. */
  public Check check(ByteBuffer bytes) {
    try {
      int found = decode(bytes);
      if (packet.isIr()) {
        return found <= CRC_HOLDS ? Check.SOUND_IR : Check.DAMAGED;
      }
      if (found == CHECKSUM_HOLDS) {
        return Check.SOUND;
      }
      // With several pipes, it may be of a context that has not come yet.
      return found == BAD_CHECKSUM && !contexts.hasSeveralPipes() ? Check.DAMAGED : Check.UNKNOWN;
    } catch (MalformedException e) {
      return Check.UNKNOWN;
    }
  }

  /** Takes a ROHC-U description table. */
  void describe(ByteReader table) {
    try {
      contexts.describe(table);
    } catch (MalformedException e) {
      findings.report(
          RohcFinding.of(e, RohcFinding.TABLE),
          where,
          "stopped reading a ROHC-U description table: " + e.getMessage());
    }
  }

  /** Takes the packet from position to limit. */
  void read(ByteBuffer bytes) {
    try {
      int found = decode(bytes);
      if (packet.isIr() && packet.crcHolds) {
        context = contexts.put(large, packet.cid(large), packet.staticChain);
        packet.readChains(large, packet.staticChain);
        if (!packet.fields.known) {
          if (packet.hasPayload()) {
            drop(RohcFinding.NO_CONTEXT, "it has a payload, but no dynamic chain");
          }
          return;
        }
        context.last.set(packet.fields);
        context.failures = 0;
      }
      if (found <= CRC_HOLDS) {
        accept(found == CHECKSUM_HOLDS);
      } else {
        refuse(found);
      }
    } catch (MalformedException e) {
      drop(RohcFinding.of(e, RohcFinding.DAMAGED), String.valueOf(e.getMessage()));
    }
  }

  private void accept(boolean checksumHolds) {
    boolean wasPrimed = context.last.known;
    context.last.set(packet.fields);
    contexts.heard(context);
    if (!checksumHolds && !packet.hasLongCrc() && !isAsDescribed()) {
      if (reference == LAST_AND_WRAPPED || (reference == DESCRIBED && wasPrimed)) {
        context.failures++;
        context.successes = 0;
      }
      if (context.failures > 0 && ++context.successes < PROOFS) {
        drop(RohcFinding.NO_CONTEXT, "its context was repaired, and is not yet proven");
        return;
      }
    }
    context.failures = 0;
    context.pending &= !isAsDescribed();
    if (!packet.crcHolds || reference > DESCRIBED) {
      findings.report(
          RohcFinding.REPAIRED,
          where,
          "kept a packet whose context was out of date: its IP-ID, TTL or TOS may not be as sent");
    }
    if (checksumHolds || packet.fields.checksum == 0) {
      packets.accept(packet.decompressed(context));
    }
  }

  /** Whether it is the packet that the description table's dynamic chain was taken from. */
  private boolean isAsDescribed() {
    return (reference == DESCRIBED || reference == DESCRIBED_AND_DUE)
        && packet.fields.sequenceNumber == context.described.sequenceNumber;
  }

  private void refuse(int found) throws MalformedException {
    String id = "context id " + packet.cid(contexts.hasLargeCids());
    if (found == NO_CONTEXT) {
      drop(RohcFinding.NO_CONTEXT, id + " has no context that is whole and up to date");
    } else if (found == SHARED_CID) {
      drop(
          RohcFinding.SHARED_CID,
          "several pipes have " + id + ", and no checksum says whose it is");
    } else if (found == BAD_CHECKSUM) {
      drop(RohcFinding.DAMAGED, "its UDP checksum fits no flow of " + id);
    } else {
      context.failures++;
      context.successes = 0;
      drop(RohcFinding.DAMAGED, "its CRC is wrong for " + id);
    }
  }

  private void drop(FindingCode code, String reason) {
    findings.report(code, where, "dropped a compressed packet: " + reason);
  }

  /** Finds a packet's context and reads it by that, but changes none. */
  private int decode(ByteBuffer bytes) throws MalformedException {
    packet.load(bytes);
    reference = LAST;
    if (packet.isIr()) {
      return decodeIr();
    }
    boolean several = contexts.hasSeveralPipes();
    RohcContext chosen = null;
    boolean chosenLarge = false;
    int rivals = 0;
    int found = NO_CONTEXT;
    for (int form = 0; form < (several ? 2 : 1); form++) {
      large = contexts.hasLargeCids() == (form == 0);
      List<RohcContext> list = contexts.get(large, packet.cid(large));
      for (int i = 0; i < list.size(); i++) {
        context = list.get(i);
        if (findByChecksum()) {
          return several && hasTwin(list) ? SHARED_CID : CHECKSUM_HOLDS;
        }
        found = context.isChecksummed() ? BAD_CHECKSUM : found;
        if (chosen == null && (!several || !context.isChecksummed())) {
          chosen = context;
          chosenLarge = large;
        } else if (several && !context.isChecksummed() && contexts.isOnAir(context)) {
          rivals++;
        }
      }
    }
    if (chosen == null) {
      return found;
    }
    context = chosen;
    large = chosenLarge;
    int byCrc = findByCrc();
    return rivals > 0 && byCrc != NO_CONTEXT && byCrc != BAD_CHECKSUM ? SHARED_CID : byCrc;
  }

  /** An IR packet may come before the table that gives the form of context ids. */
  private int decodeIr() throws MalformedException {
    context = packet.staticChain;
    large = contexts.hasLargeCids();
    if (!tryChains()) {
      large = !large;
      if (!tryChains()) {
        large = !large;
        packet.readChains(large, context);
      }
    }
    return judgeChains();
  }

  private boolean tryChains() {
    try {
      packet.readChains(large, context);
      return packet.crcHolds;
    } catch (MalformedException e) {
      return false;
    }
  }

  /** A packet with chains need have no payload, and is then only for the context. */
  private int judgeChains() throws MalformedException {
    if (!packet.crcHolds) {
      throw new MalformedException("the CRC of its chains is wrong");
    }
    if (packet.checksumHolds) {
      return CHECKSUM_HOLDS;
    }
    return !packet.fields.known || packet.fields.checksum == 0 || !packet.hasPayload()
        ? CRC_HOLDS
        : BAD_CHECKSUM;
  }

  /** Whether the UDP checksum holds. If so, the reading is one whose CRC holds too, if any does. */
  private boolean findByChecksum() {
    if (packet.isIrDyn()) {
      reference = LAST;
      return tryChains() && packet.checksumHolds;
    }
    int best = -1;
    for (int one = DESCRIBED_AND_DUE; one <= LAST_WITH_OTHER_RND; one++) {
      if (tryHeader(one) && packet.checksumHolds) {
        if (packet.crcHolds) {
          return true;
        }
        best = best < 0 ? one : best;
      }
    }
    return best >= 0 && tryHeader(best);
  }

  private int findByCrc() throws MalformedException {
    boolean lost = context.failures >= RohcContext.NO_CONTEXT;
    if (packet.isIrDyn()) {
      reference = LAST;
      packet.readChains(large, context);
      return lost ? NO_CONTEXT : judgeChains();
    }
    boolean allowed =
        !lost && (packet.hasLongCrc() || context.failures < RohcContext.STATIC_CONTEXT);
    for (int one = DESCRIBED_AND_DUE; one <= LAST_AND_WRAPPED; one++) {
      if (tryHeader(one)
          && packet.crcHolds
          && packet.fields.checksum == 0
          && (allowed || isAsDescribed())) {
        return CRC_HOLDS;
      }
    }
    if (context.isChecksummed()) {
      return BAD_CHECKSUM;
    }
    return allowed && (context.last.known || context.pending) ? BAD_CRC : NO_CONTEXT;
  }

  /** Whether the header can be read against one of the context's references. */
  private boolean tryHeader(int against) {
    if (against == DESCRIBED_AND_DUE
        && !(context.pending
            && tryHeader(LAST)
            && packet.fields.sequenceNumber == context.described.sequenceNumber)) {
      return false;
    }
    boolean described = against == DESCRIBED || against == DESCRIBED_AND_DUE;
    if (described ? !context.pending : !context.last.known) {
      return false;
    }
    reference = against;
    packet.fields.set(described ? context.described : context.last);
    if (against == LAST_WITH_OTHER_RND) {
      packet.fields.invertRandomFlag();
    }
    try {
      // The packet that a described chain was taken from is sent too (A/330 6.2.1.3).
      packet.readHeader(large, context, described ? 0 : 1, against == LAST_AND_WRAPPED ? 1 : 0);
      return true;
    } catch (MalformedException e) {
      return false;
    }
  }

  /** Whether another flow's addresses and ports have the same sum. */
  private boolean hasTwin(List<RohcContext> list) {
    for (int i = 0; i < list.size(); i++) {
      RohcContext other = list.get(i);
      if (other.addressSum() == context.addressSum()
          && !other.isSameFlow(context)
          && contexts.isOnAir(other)) {
        return true;
      }
    }
    return false;
  }
}
