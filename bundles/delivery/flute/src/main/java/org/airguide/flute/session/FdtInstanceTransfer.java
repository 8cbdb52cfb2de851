package org.airguide.flute.session;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.lct.FdtSchema;
import org.airguide.base.lct.LctHeader;
import org.airguide.fec.Coding;
import org.airguide.fec.Layout;
import org.airguide.flute.assembly.SymbolAssembly;
import org.airguide.flute.object.ObjectContent;
import org.airguide.flute.packet.AlcPacket;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.packet.ObjectKey;
import org.airguide.flute.spool.ObjectStorage;
import org.airguide.flute.spool.RefusedException;
import org.jspecify.annotations.Nullable;

/**
 * One FDT Instance ID of a session. A restarted sender reuses IDs, so a repeat is not trusted by
 * its ID: each of its symbols is compared with a checksum of the instance that was read.
 */
final class FdtInstanceTransfer extends SessionRecord implements SymbolAssembly.Owner {
  /** An instance of more symbols is checked in longer runs, and only once it is whole again. */
  private static final int MOST_CHECKSUMS = 1 << 14;

  final ObjectKey id;
  private final SessionObjects session;
  private final SessionServices services;
  private final Consumer<FdtInstanceTransfer> evicted;
  private final CRC32 crc = new CRC32();
  private @Nullable SymbolAssembly assembly;
  private @Nullable Coding coding;
  private long otiHash;
  private int contentEncoding;
  private boolean refused;

  /** The CRC-32 of each symbol-sized run of the instance last read, or null. */
  private int @Nullable [] checksums;

  /** The session's {@link FdtHistory#epoch} when it was read, or -1 if it has changed. */
  private long readInEpoch = -1;

  private long shownUpTo;

  /** What {@link FdtApplier#listed} gave for the instance last read. */
  private int[] listed = {};

  /** Of the last repeated symbol. Any symbol may be the first to be heard of a round. */
  private long lastPosition = Long.MAX_VALUE;

  FdtInstanceTransfer(SessionObjects session, ObjectKey id, Consumer<FdtInstanceTransfer> evicted) {
    this.evicted = evicted;
    this.session = session;
    this.services = session.services;
    this.id = id;
  }

  void accept(AlcPacket packet) {
    try {
      collect(packet);
    } catch (MalformedException e) {
      report(FluteFinding.SYMBOL, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      if (assembly != null) {
        assembly.fail(RefusedException.of(e));
      }
    }
    grown();
  }

  @Override
  public void recovered(int symbols) {
    session.listeners.signal((listener, at) -> listener.repaired(at, symbols));
  }

  @Override
  public void grown() {
    SymbolAssembly whole = assembly;
    boolean isWhole = whole != null && whole.isWhole();
    session.file(this, whole != null && !isWhole, false);
    if (whole != null && isWhole) {
      assembly = null;
      read(whole);
    }
  }

  @Override
  public void failed(RefusedException why) {
    assembly = null;
    report(why.code, why.detail());
  }

  /** Reports an instance that never became whole. */
  void close(String cause) {
    if (assembly != null && checksums == null) {
      report(
          FluteFinding.INCOMPLETE,
          cause + " when " + assembly.receivedBytes() + " bytes had arrived");
    }
    dropData();
  }

  @Override
  public int overhead() {
    return 300
        + (checksums == null ? 0 : 4 * checksums.length)
        + 4 * listed.length
        + (assembly == null ? 0 : assembly.overhead());
  }

  @Override
  public void evict(RefusedException why) {
    if (assembly != null) {
      report(why.code, why.detail());
    }
    dropData();
    evicted.accept(this);
  }

  private void collect(AlcPacket packet) throws IOException {
    LctHeader header = packet.header;
    if (header.otiHash != 0 && header.otiHash != otiHash) {
      takeCoding(packet);
    }
    Coding known = coding;
    if (known == null) {
      if (!refused) {
        report(FluteFinding.FDT_PACKET, "a packet has no EXT_FTI");
      }
      return;
    }
    if (!packet.hasPayload()) {
      return;
    }
    if (readInEpoch == session.history.epoch() && isRepeat(known, packet.payload())) {
      long position = packet.position();
      if (position <= lastPosition) {
        session.listeners.listed(listed);
      }
      lastPosition = position;
      return;
    }
    readInEpoch = -1;
    if (assembly != null && assembly.isContradictedBy(packet.payload())) {
      dropData();
    }
    if (assembly == null) {
      assembly = new SymbolAssembly(services.resources, known, this, null);
    }
    contentEncoding = header.contentEncoding;
    assembly.add(packet.payload());
  }

  private void takeCoding(AlcPacket packet) {
    otiHash = packet.header.otiHash;
    try {
      Coding next = services.resources.codings.read(packet.header.codepoint, packet.oti());
      long limit = services.resources.limits.inflatedBytes();
      if (next.layout().transferLength() > limit) {
        throw RefusedException.limit("it is past the FDT limit of " + limit + " bytes");
      }
      if (assembly != null && !assembly.agreesWith(next)) {
        dropData();
      }
      coding = next;
      refused = false;
      session.history.setRefusal(null);
      readInEpoch = -1;
    } catch (RefusedException e) {
      coding = null;
      refused = true;
      session.history.setRefusal(e);
      report(e.code, e.detail());
    }
  }

  /** Whether a payload fits the instance that was read. Repair symbols cannot tell, and pass. */
  private boolean isRepeat(Coding known, ByteBuffer payload) throws MalformedException {
    Layout layout = known.layout();
    long id = SymbolAssembly.payloadId(known, payload);
    int block = known.block(id);
    if (checksums == null
        || checksums.length != layout.symbols()
        || layout.subBlocks() > 1
        || block < 0) {
      return false;
    }
    int limit = payload.limit();
    boolean same = true;
    for (int esi = known.esi(id);
        same && esi < layout.symbols(block) && payload.hasRemaining();
        esi++) {
      int start = payload.position();
      payload.limit(Math.min(limit, start + layout.unpaddedLength(block, esi)));
      crc.reset();
      crc.update(payload);
      same = checksums[(int) layout.firstSymbol(block) + esi] == (int) crc.getValue();
      payload.limit(limit).position(Math.min(limit, start + layout.symbolLength()));
    }
    return same;
  }

  private void read(SymbolAssembly whole) {
    boolean lent = false;
    try {
      whole.seal();
      whole.content.pin();
      int[] sums = checksums(whole);
      if (!Arrays.equals(sums, checksums)) {
        if (checksums != null) {
          session.history.noteRestart();
          report(FluteFinding.FDT_ID_REUSED, "it has come again with other content");
        }
        session.history.noteInstance();
        checksums = sums;
        shownUpTo = 0;
      }
      ObjectContent xml =
          new ObjectContent(
              session.tableAddress(),
              whole.content,
              whole.layout.transferLength(),
              contentEncoding == 0 ? null : FdtSchema.compression(contentEncoding));
      FdtApplier table = new FdtApplier(session, (int) id.low, where(), xml::open);
      xml.setLength(table.read());
      listed = table.listed();
      session.listeners.listed(listed);
      lent = session.listeners.show(xml, table.parsed(), shownUpTo, () -> xml.release(whole));
      shownUpTo = lent ? session.listeners.newestSerial() : shownUpTo;
    } catch (MalformedException e) {
      report(FluteFinding.FDT_MALFORMED, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      failed(RefusedException.of(e));
      checksums = null;
    } finally {
      readInEpoch = session.history.epoch();
      if (!lent) {
        whole.release();
      }
    }
  }

  private int[] checksums(SymbolAssembly whole) throws IOException {
    Layout layout = whole.layout;
    byte[] symbol =
        new byte[layout.symbols() <= MOST_CHECKSUMS ? layout.symbolLength() : ObjectStorage.CHUNK];
    int[] sums = new int[(int) ((layout.transferLength() + symbol.length - 1) / symbol.length)];
    for (int i = 0; i < sums.length; i++) {
      long position = (long) i * symbol.length;
      int length = whole.unpadded(position, symbol.length);
      whole.content.read(position, symbol, 0, length);
      crc.reset();
      crc.update(symbol, 0, length);
      sums[i] = (int) crc.getValue();
    }
    return sums;
  }

  private void dropData() {
    if (assembly != null) {
      assembly.release();
      assembly = null;
    }
  }

  private String where() {
    return session.id + " FDT " + id.low;
  }

  private void report(FindingCode code, String detail) {
    services.resources.findings.report(code, where(), detail);
  }
}
