package org.airguide.flute.route;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.airguide.api.delivery.Loss;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.api.finding.FindingCode;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.lct.LctHeader;
import org.airguide.fec.Layout;
import org.airguide.flute.assembly.AssemblyResources;
import org.airguide.flute.assembly.SymbolAssembly;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.object.RawPacketBuffer;
import org.airguide.flute.object.RouteByteRanges;
import org.airguide.flute.object.RouteCollector;
import org.airguide.flute.packet.AlcPacket;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.session.AlcSession;
import org.airguide.flute.session.SessionRecord;
import org.airguide.flute.spool.ObjectStorage;
import org.airguide.flute.spool.RefusedException;
import org.airguide.flute.spool.SparseBytes;
import org.jspecify.annotations.Nullable;

/**
 * The source objects that one repair TOI protects, each padded and followed by its length (RFC 9223
 * 5.6, 5.7). It keeps its own copy of their bytes, since one may be delivered before another is
 * repaired. What it recovers goes to their sessions as source packets.
 */
public final class SuperObject extends SessionRecord
    implements SymbolAssembly.Owner, RouteCollector.Client {
  private static final int RAPTOR_Q = 6;
  private static final int MOST_SYMBOLS = 1 << 16;
  private static final int TRAILER = 4;

  final RouteChannel flow;
  final long toi;
  public final boolean recorded;

  private final AssemblyResources resources;
  private final RepairFlows flows;
  private final RouteCollector[] parts;
  private final int[] codepoints;
  private final @Nullable FileDescription[] descriptions;

  /** Where each part starts, and where the last ends. It is set with the assembly. */
  private final long[] starts;

  private byte[] oti;
  private @Nullable RawPacketBuffer rawPackets;
  private @Nullable SymbolAssembly assembly;
  private boolean released;

  SuperObject(
      AssemblyResources resources,
      RepairFlows flows,
      RouteChannel flow,
      long toi,
      boolean recorded) {
    this.resources = resources;
    this.flows = flows;
    this.flow = flow;
    this.toi = toi;
    this.recorded = recorded;
    this.oti = flow.repairOti();
    this.parts = new RouteCollector[flow.protects().size()];
    this.codepoints = new int[parts.length];
    this.descriptions = new FileDescription[parts.length];
    this.starts = new long[parts.length + 1];
    Arrays.setAll(parts, index -> new RouteCollector(resources, this));
  }

  /** Takes up its parts' descriptions, and tells whether they still describe what it holds. */
  boolean isCurrent() {
    for (int index = 0; index < parts.length; index++) {
      for (AlcSession session : flows.carriers(flow.protects().get(index), recorded)) {
        FileDescription now = session.descriptionOf(sourceToi(index));
        FileDescription before = descriptions[index];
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

  void acceptSource(int index, AlcPacket packet) {
    codepoints[index] = packet.header.codepoint;
    parts[index].accept(packet);
    proceed();
  }

  void acceptRepair(AlcPacket packet) {
    try {
      if (assembly != null) {
        assembly.add(packet.payload());
      } else {
        oti = packet.header.otiHash == 0 ? oti : packet.oti();
        rawPackets =
            rawPackets == null ? new RawPacketBuffer(resources.storage, this::failed) : rawPackets;
        rawPackets.add(RAPTOR_Q, packet.payload());
      }
    } catch (MalformedException e) {
      tell(FluteFinding.SYMBOL, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      failed(RefusedException.of(e));
    }
    proceed();
  }

  @Override
  public void recovered(int symbols) {
    flows.carriers(flow.protects().get(0), recorded).stream()
        .findFirst()
        .ifPresent(
            session -> session.listeners.signal((listener, id) -> listener.repaired(id, symbols)));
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
  public void failed(RefusedException why) {
    if (!released) {
      tell(why.code, why.detail());
      flows.drop(this);
    }
  }

  @Override
  public int overhead() {
    return 300
        + Arrays.stream(parts).mapToInt(RouteCollector::overhead).sum()
        + (rawPackets == null ? 0 : rawPackets.overhead())
        + (assembly == null ? 0 : assembly.overhead());
  }

  @Override
  public void evict(RefusedException why) {
    failed(why);
  }

  void release() {
    released = true;
    Arrays.stream(parts).forEach(RouteCollector::drop);
    if (rawPackets != null) {
      rawPackets.release();
    }
    if (assembly != null) {
      assembly.release();
    }
  }

  private void proceed() {
    try {
      if (!released && assembly == null && rawPackets != null) {
        begin(rawPackets);
      }
      if (!released && assembly != null) {
        addSources(assembly);
        if (!released && assembly.isWhole()) {
          handOver(assembly);
        }
      }
    } catch (MalformedException e) {
      failed(
          new RefusedException(FluteFinding.REPAIR, Loss.CORRUPT, String.valueOf(e.getMessage())));
    } catch (IOException e) {
      failed(RefusedException.of(e));
    }
    if (released) {
      release();
    } else {
      flows.file(this);
    }
  }

  /** Lays out the symbols, once the size of each part is known or follows from the others'. */
  private void begin(RawPacketBuffer held) throws IOException {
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
      throw RefusedException.limit(
          "it is past the limit of " + MOST_SYMBOLS + " protected symbols");
    }
    byte[] sized =
        new ByteWriter().unsigned(5, starts[parts.length]).bytes(oti, 5, 7).toByteArray();
    SymbolAssembly fresh =
        new SymbolAssembly(resources, resources.codings.read(RAPTOR_Q, sized), this, null);
    assembly = fresh;
    rawPackets = null;
    held.drainTo(fresh::add);
  }

  /** The bytes of a part's FEC transport object, or 0 if they are unknown. */
  private long sizeOf(int index, int symbol) {
    RouteChannel.Protected part = flow.protects().get(index);
    long length = parts[index].length();
    return symbol * (length < 0 ? part.symbols() : (length + TRAILER + symbol - 1) / symbol);
  }

  /** Adds the source symbols that have become whole, if they may be enough to decode. */
  private void addSources(SymbolAssembly symbols) throws IOException {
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
      RouteByteRanges ranges = parts[index].ranges();
      long end = ranges == null || ranges.length() < 0 ? to : Math.min(to, ranges.length());
      if (ranges == null || !ranges.has(from, end)) {
        return false;
      }
      int at = (int) (offset + starts[index] + from - position);
      if (from < end) {
        ranges.bytes.read(from, into, at, (int) (end - from));
      }
      for (long next = Math.max(from, end); next < to; next++) {
        long shift = 8 * (size - 1 - next);
        into[(int) (at + next - from)] = shift < 32 ? (byte) (ranges.length() >>> shift) : 0;
      }
    }
    return true;
  }

  private void handOver(SymbolAssembly whole) throws IOException {
    whole.seal();
    whole.content.pin();
    Arrays.stream(parts).forEach(RouteCollector::drop);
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

  private void feed(AlcSession session, int index, SparseBytes content, long length)
      throws IOException {
    LctHeader header = new LctHeader();
    header.sourcePacket = true;
    header.hasToi = true;
    header.toiLow = sourceToi(index);
    header.codepoint = codepoints[index];
    header.objectLength = length;
    AlcPacket packet = new AlcPacket();
    ByteWriter datagram = new ByteWriter();
    byte[] chunk = new byte[ObjectStorage.PAGE];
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
    resources.findings.report(code, flow.session() + " repair TOI " + toi, detail);
  }
}
