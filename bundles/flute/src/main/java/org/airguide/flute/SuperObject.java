package org.airguide.flute;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.airguide.api.delivery.Loss;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.finding.FindingCode;
import org.airguide.fec.Layout;
import org.airguide.flute.lct.LctHeader;
import org.airguide.wire.ByteReader;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * The source objects that one repair TOI protects, each padded and followed by its length (RFC 9223
 * 5.6, 5.7). It keeps its own copy of their bytes, since one may be delivered before another is
 * repaired. What it recovers goes to their sessions as source packets.
 */
final class SuperObject extends Tracked implements Assembly.Owner, RouteIntake.Client {
  private static final int RAPTOR_Q = 6;
  private static final int MOST_SYMBOLS = 1 << 16;
  private static final int TRAILER = 4;

  final RouteChannel flow;
  final long toi;
  final boolean recorded;

  private final Reception reception;
  private final RepairFlows flows;
  private final RouteIntake[] parts;
  private final int[] codepoints;
  private final @Nullable Description[] descriptions;

  /** Where each part starts, and where the last ends. It is set with the assembly. */
  private final long[] starts;

  private byte[] oti;
  private @Nullable Backlog backlog;
  private @Nullable Assembly assembly;
  private boolean released;

  SuperObject(
      Reception reception, RepairFlows flows, RouteChannel flow, long toi, boolean recorded) {
    this.reception = reception;
    this.flows = flows;
    this.flow = flow;
    this.toi = toi;
    this.recorded = recorded;
    this.oti = flow.repairOti();
    this.parts = new RouteIntake[flow.protects().size()];
    this.codepoints = new int[parts.length];
    this.descriptions = new Description[parts.length];
    this.starts = new long[parts.length + 1];
    Arrays.setAll(parts, index -> new RouteIntake(reception, this));
  }

  /** Takes up its parts' descriptions, and tells whether they still describe what it holds. */
  boolean isCurrent() {
    for (int index = 0; index < parts.length; index++) {
      for (AlcSession session : flows.carriers(flow.protects().get(index), recorded)) {
        Description now = session.descriptionOf(sourceToi(index));
        Description before = descriptions[index];
        if (now != null && before == null) {
          descriptions[index] = now;
          parts[index].describe(now);
        } else if (now != null && before != null && before.conflictWith(now) != null) {
          return false;
        }
      }
    }
    return !released;
  }

  void acceptSource(int index, Packet packet) {
    codepoints[index] = packet.header.codepoint;
    parts[index].accept(packet);
    proceed();
  }

  void acceptRepair(Packet packet) {
    try {
      if (assembly != null) {
        assembly.add(packet.payload());
      } else {
        oti = packet.header.otiHash == 0 ? oti : packet.oti();
        backlog = backlog == null ? new Backlog(reception.storage, this::failed) : backlog;
        backlog.add(RAPTOR_Q, packet.payload());
      }
    } catch (MalformedException e) {
      tell(FluteFinding.SYMBOL, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      failed(Refusal.of(e));
    }
    proceed();
  }

  @Override
  public void recovered(int symbols) {
    flows.carriers(flow.protects().get(0), recorded).stream()
        .findFirst()
        .ifPresent(session -> session.signal((listener, id) -> listener.repaired(id, symbols)));
  }

  @Override
  public void grown() {
    proceed();
  }

  /** A part's own session has reported its faults. After one, the parts may be of two versions. */
  @Override
  public void report(FindingCode code, String detail) {
    if (code.equals(FluteFinding.TOI_REUSED)) {
      flows.drop(this);
    }
  }

  @Override
  public void failed(Refusal why) {
    if (!released) {
      tell(why.code, why.detail());
      flows.drop(this);
    }
  }

  @Override
  int overhead() {
    return 300
        + Arrays.stream(parts).mapToInt(RouteIntake::overhead).sum()
        + (backlog == null ? 0 : backlog.overhead())
        + (assembly == null ? 0 : assembly.overhead());
  }

  @Override
  void evict(Refusal why) {
    failed(why);
  }

  void release() {
    released = true;
    Arrays.stream(parts).forEach(RouteIntake::drop);
    if (backlog != null) {
      backlog.release();
    }
    if (assembly != null) {
      assembly.release();
    }
  }

  private void proceed() {
    try {
      if (!released && assembly == null && backlog != null) {
        begin(backlog);
      }
      if (!released && assembly != null) {
        addSources(assembly);
        if (!released && assembly.isWhole()) {
          handOver(assembly);
        }
      }
    } catch (MalformedException e) {
      failed(new Refusal(FluteFinding.REPAIR, Loss.CORRUPT, String.valueOf(e.getMessage())));
    } catch (IOException e) {
      failed(Refusal.of(e));
    }
    if (released) {
      release();
    } else {
      flows.file(this);
    }
  }

  /** Lays out the symbols, once the size of each part is known or follows from the others'. */
  private void begin(Backlog held) throws IOException {
    if (oti.length < 12) {
      throw new MalformedException("neither its declaration nor its packets give the FEC OTI");
    }
    ByteReader fields = new ByteReader(oti);
    long total = fields.unsigned(5);
    int symbol = Math.max(1, fields.u24() & 0xFFFF);
    long[] sizes = new long[parts.length];
    Arrays.setAll(sizes, index -> sizeOf(index, symbol));
    long unknown = Arrays.stream(sizes).filter(size -> size == 0).count();
    long rest = total % symbol == 0 ? total - Arrays.stream(sizes).sum() : 0;
    if (unknown > 1 || (unknown == 1 && rest <= 0)) {
      return;
    }
    for (int index = 0; index < parts.length; index++) {
      starts[index + 1] = starts[index] + (sizes[index] == 0 ? rest : sizes[index]);
    }
    if (starts[parts.length] / symbol > MOST_SYMBOLS) {
      throw Refusal.limit("it is past the limit of " + MOST_SYMBOLS + " protected symbols");
    }
    byte[] sized =
        new ByteWriter().unsigned(5, starts[parts.length]).bytes(oti, 5, 7).toByteArray();
    Assembly fresh = new Assembly(reception, reception.coding(RAPTOR_Q, sized), this, null);
    assembly = fresh;
    backlog = null;
    held.drainTo(fresh::add);
  }

  /** The bytes of a part's FEC transport object, or 0 if they are unknown. */
  private long sizeOf(int index, int symbol) {
    RouteChannel.Protected part = flow.protects().get(index);
    long length = parts[index].length();
    return symbol * (length < 0 ? part.symbols() : (length + TRAILER + symbol - 1) / symbol);
  }

  /** Adds the source symbols that have become whole, if they may be enough to decode. */
  private void addSources(Assembly symbols) throws IOException {
    Layout layout = symbols.layout;
    long bytes = Arrays.stream(parts).mapToLong(part -> Math.max(0, part.receivedBytes())).sum();
    long most = bytes / layout.symbolLength() + 2L * parts.length + symbols.symbols();
    if (most < layout.symbols(layout.blocks() - 1)) {
      return;
    }
    byte[] symbol = new byte[layout.symbolLength()];
    for (int block = 0; block < layout.blocks(); block++) {
      for (int esi = 0; esi < layout.symbols(block) && !released; esi++) {
        boolean whole = !symbols.sources.has(layout.firstSymbol(block) + esi);
        for (int sub = 0; whole && sub < layout.subBlocks(); sub++) {
          long position = layout.position(block, esi, sub);
          whole = read(position, symbol, layout.subSymbolStart(sub), layout.subSymbolLength(sub));
        }
        if (whole) {
          symbols.addSource(block, esi, ByteBuffer.wrap(symbol));
        }
      }
    }
  }

  /** Copies out some bytes of the super-object, if they are all known. */
  private boolean read(long position, byte[] into, int offset, int length) throws IOException {
    for (int index = 0; index < parts.length; index++) {
      long size = starts[index + 1] - starts[index];
      long from = Math.max(0, position - starts[index]);
      long to = Math.min(size, position + length - starts[index]);
      if (from >= to) {
        continue;
      }
      Pieces pieces = parts[index].pieces();
      long end = pieces == null || pieces.length() < 0 ? to : Math.min(to, pieces.length());
      if (pieces == null || !pieces.has(from, end)) {
        return false;
      }
      int at = (int) (offset + starts[index] + from - position);
      if (from < end) {
        pieces.bytes.read(from, into, at, (int) (end - from));
      }
      for (long next = Math.max(from, end); next < to; next++) {
        long shift = 8 * (size - 1 - next);
        into[(int) (at + next - from)] = shift < 32 ? (byte) (pieces.length() >>> shift) : 0;
      }
    }
    return true;
  }

  private void handOver(Assembly whole) throws IOException {
    whole.seal();
    whole.content.pin();
    Arrays.stream(parts).forEach(RouteIntake::drop);
    for (int index = 0; index < parts.length; index++) {
      byte[] trailer = new byte[TRAILER];
      long size = starts[index + 1] - starts[index];
      whole.content.read(starts[index + 1] - TRAILER, trailer, 0, TRAILER);
      long length = new ByteReader(trailer).u32();
      if (length + TRAILER > size || length + TRAILER + whole.layout.symbolLength() <= size) {
        throw new MalformedException(
            "decoding gave a length of " + length + " in " + size + " bytes");
      }
      for (AlcSession session : flows.carriers(flow.protects().get(index), recorded)) {
        feed(session, index, whole.content, length);
      }
    }
    flows.drop(this);
  }

  private void feed(AlcSession session, int index, Bytes content, long length) throws IOException {
    LctHeader header = new LctHeader();
    header.sourcePacket = true;
    header.hasToi = true;
    header.toiLow = sourceToi(index);
    header.codepoint = codepoints[index];
    header.objectLength = length;
    Packet packet = new Packet();
    ByteWriter datagram = new ByteWriter();
    byte[] chunk = new byte[Storage.PAGE];
    for (long at = 0;
        (at == 0 || at < length) && session.awaits(header.toiLow);
        at += chunk.length) {
      int count = (int) Math.min(chunk.length, length - at);
      content.read(starts[index] + at, chunk, 0, count);
      datagram.reset();
      header.write(datagram, null);
      packet.read(datagram.u32(at).bytes(chunk, 0, count).buffer());
      requireNonNull(session.route).accept(packet);
    }
  }

  private long sourceToi(int index) {
    RouteChannel.Protected part = flow.protects().get(index);
    return part.factor() * toi + part.offset();
  }

  private void tell(FindingCode code, String detail) {
    reception.findings.report(code, flow.session() + " repair TOI " + toi, detail);
  }
}
