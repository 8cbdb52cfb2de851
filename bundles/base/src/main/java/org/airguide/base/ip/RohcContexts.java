package org.airguide.base.ip;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * The ROHC contexts of a link, from IR packets and from ROHC-U description tables (A/330 7.1.2).
 *
 * <p>Each physical layer pipe numbers its contexts for itself (A/330 6.1), but an ALP packet does
 * not say which pipe it came in. So one context id has a list of contexts, the latest first.
 */
final class RohcContexts {
  static final int UDP_PROFILE = 2;

  private static final int SMALL_CIDS = 16;
  private static final int LARGE_CIDS = 256;
  private static final int MOST_PER_CID = 8;

  /** The tables come in every frame, so what so many rounds of them lack has left the air. */
  private static final int ROUNDS_REMEMBERED = 32;

  private final Findings findings;
  private final String where;

  /** By context id: the small ones, then the large. */
  private final List<List<RohcContext>> lists =
      new ArrayList<>(Collections.nCopies(SMALL_CIDS + LARGE_CIDS, Collections.emptyList()));

  private final RohcContext staticChain = new RohcContext();
  private final RohcFields dynamicChain = new RohcFields();
  private boolean any;
  private boolean large;
  private int round;
  private long pipesInRound;
  private int roundsWithSeveralPipes;

  RohcContexts(Findings findings, String where) {
    this.findings = findings;
    this.where = where;
  }

  boolean isEmpty() {
    return !any;
  }

  /** Whether the latest table or IR packet was of a channel with large context ids. */
  boolean hasLargeCids() {
    return large;
  }

  boolean hasSeveralPipes() {
    return roundsWithSeveralPipes > 0;
  }

  boolean isOnAir(RohcContext context) {
    return round - context.round < ROUNDS_REMEMBERED;
  }

  /** Notes that a packet of a context has come. */
  void heard(RohcContext context) {
    context.round = round;
  }

  List<RohcContext> get(boolean largeCid, int cid) {
    return cid < 0 || cid >= LARGE_CIDS ? Collections.emptyList() : lists.get(index(largeCid, cid));
  }

  /** Gives the context that has a static chain, which becomes the latest of its id. */
  RohcContext put(boolean largeCid, int cid, RohcContext chain) throws MalformedException {
    MalformedException.checkLimit(cid, LARGE_CIDS - 1, "for a context id");
    List<RohcContext> list = get(largeCid, cid);
    if (list.isEmpty()) {
      list = new ArrayList<>(MOST_PER_CID);
      lists.set(index(largeCid, cid), list);
    }
    int at = 0;
    while (at < list.size() && !list.get(at).isSameFlow(chain)) {
      at++;
    }
    RohcContext context = at < list.size() ? list.remove(at) : chain.copy();
    if (list.size() == MOST_PER_CID
        && isOnAir(list.remove(MOST_PER_CID - 1))
        && hasSeveralPipes()) {
      findings.report(
          RohcFinding.SHARED_CID,
          where,
          "forgot a flow: more than " + MOST_PER_CID + " have context id " + cid);
    }
    list.add(0, context);
    context.failures = Math.min(context.failures, RohcContext.STATIC_CONTEXT);
    heard(context);
    any = true;
    large = largeCid;
    return context;
  }

  /** Reads a description table (A/330 table 7.4). The entries before a damaged one hold. */
  void describe(ByteReader in) throws MalformedException {
    int head = in.u24();
    int pipe = head >> 18;
    int maxCid = head >> 10 & 0xFF;
    int config = head >> 6 & 3;
    if ((head >> 8 & 3) == 3) {
      throw new MalformedException(RohcFields.UNSUPPORTED + "the reserved adaptation mode");
    }
    countRound(pipe);
    large = maxCid >= SMALL_CIDS;
    for (int count = in.u8(); count > 0; count--) {
      int cid = in.u8();
      int profile = in.u8();
      int length = config == 0 ? 0 : in.u8();
      MalformedException.checkLimit(cid, maxCid, "for a context id");
      if (profile != UDP_PROFILE) {
        in.skip(length);
        findings.report(
            RohcFinding.UNSUPPORTED, where, "left out context " + cid + " of profile " + profile);
      } else if (config != 0) {
        readChains(in, pipe, cid, config, length);
      }
    }
  }

  private void readChains(ByteReader in, int pipe, int cid, int config, int length)
      throws MalformedException {
    int start = in.position();
    RohcContext context = config == 2 ? ofPipe(pipe, cid) : staticChain;
    if (context == null) {
      // The table is repeated, so this chain comes again when there is a static one.
      in.skip(length);
      return;
    }
    if (config != 2) {
      staticChain.readChain(in);
    }
    int staticLength = in.position() - start;
    if (config != 1) {
      dynamicChain.readChain(in, context.isV6());
    }
    // With both chains, the text has context_length count one, and the syntax suggests both.
    if (length != in.position() - start && (config != 3 || length != staticLength)) {
      throw new MalformedException("context " + cid + " does not have its " + length + " bytes");
    }
    if (config != 2) {
      context = put(large, cid, staticChain);
      context.pipe = pipe;
    }
    if (config != 1 && !dynamicChain.isSameChain(context.described)) {
      context.described.set(dynamicChain);
      context.pending = true;
    }
  }

  private @Nullable RohcContext ofPipe(int pipe, int cid) {
    List<RohcContext> list = get(large, cid);
    for (int i = 0; i < list.size(); i++) {
      if (list.get(i).pipe == pipe || list.get(i).pipe < 0) {
        return list.get(i);
      }
    }
    return null;
  }

  /** A round ends when a pipe's table comes again. */
  private void countRound(int pipe) {
    if ((pipesInRound & 1L << pipe) != 0) {
      round++;
      pipesInRound = 0;
      roundsWithSeveralPipes = Math.max(0, roundsWithSeveralPipes - 1);
    }
    if (pipesInRound != 0) {
      roundsWithSeveralPipes = ROUNDS_REMEMBERED;
    }
    pipesInRound |= 1L << pipe;
  }

  private static int index(boolean largeCid, int cid) {
    return largeCid ? SMALL_CIDS + cid : cid;
  }
}
