package org.airguide.flute.object;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import org.airguide.base.bytes.MalformedException;
import org.airguide.fec.Coding;
import org.airguide.flute.assembly.AssemblyResources;
import org.airguide.flute.assembly.SpoolCheckpoints;
import org.airguide.flute.assembly.SymbolAssembly;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.packet.AlcPacket;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.spool.RefusedException;
import org.jspecify.annotations.Nullable;

/** The data of an unfinished object: raw packets until its coding is known, and symbols then. */
public final class SymbolCollector implements ObjectCollector, SymbolAssembly.Owner {
  private static final long CHECKPOINT_MILLIS = 10_000;

  /** An object that fits in memory stays off flash unless it takes this long. */
  private static final long FIRST_CHECKPOINT_MILLIS = 60_000;

  /** The object whose data it gathers. */
  public interface Client extends RouteCollector.Client {
    @Nullable FileDescription description();

    /** It cannot be had, though no data is lost. */
    void lose(RefusedException why);

    /** It has grown between packets. */
    void proceed();

    @Override
    default void failed(RefusedException why) {
      lose(why);
      proceed();
    }

    /** FEC has made up for so many source symbols. */
    void recovered(int symbols);
  }

  private final Client transfer;
  private final SpoolCheckpoints checkpoints;
  private final ReceiverTime time;
  private final AssemblyResources resources;
  private @Nullable SymbolAssembly assembly;
  private @Nullable RawPacketBuffer rawPackets;

  /** The hash of the EXT_FTI that the assembly agrees with, or 0. */
  private long otiHash;

  /** The hash of an EXT_FTI that was refused, or that contradicted the assembly just now. */
  private long oddOtiHash;

  private boolean refused;
  private long checkpointMillis;
  private long protectedSymbols;

  public SymbolCollector(
      Client transfer,
      AssemblyResources resources,
      SpoolCheckpoints checkpoints,
      ReceiverTime time) {
    this.transfer = transfer;
    this.resources = resources;
    this.checkpoints = checkpoints;
    this.time = time;
  }

  @Override
  public @Nullable SymbolAssembly assembly() {
    return assembly;
  }

  @Override
  public boolean hasData() {
    return assembly != null || rawPackets != null;
  }

  @Override
  public boolean isContradictedBy(AlcPacket packet) throws IOException {
    long hash = packet.header.otiHash;
    return assembly != null
        && ((hash != 0
                && hash != otiHash
                && !assembly.agreesWith(
                    resources.codings.read(encodingId(packet.header.codepoint), packet.oti())))
            || (packet.hasPayload() && assembly.isContradictedBy(packet.payload())));
  }

  @Override
  public boolean hasBacklog() {
    return rawPackets != null;
  }

  @Override
  public long receivedBytes() {
    return assembly == null ? -1 : assembly.receivedBytes();
  }

  @Override
  public long length() {
    return assembly == null ? -1 : assembly.layout.transferLength();
  }

  @Override
  public boolean isRefused() {
    return refused;
  }

  @Override
  public int overhead() {
    return 64
        + (assembly == null ? 0 : assembly.overhead())
        + (rawPackets == null ? 0 : rawPackets.overhead());
  }

  @Override
  public void accept(AlcPacket packet) {
    if (refused && packet.header.otiHash == oddOtiHash) {
      return;
    }
    try {
      collect(packet);
    } catch (MalformedException e) {
      transfer.report(FluteFinding.SYMBOL, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      giveUp(e);
    }
  }

  /** Uses what a description adds: a digest to resume by, or the coding of the packets held. */
  @Override
  public void describe(FileDescription description) {
    refused = false;
    try {
      if (assembly != null) {
        resume(assembly);
      } else if (description.transferLength() == 0) {
        drop();
        begin(SymbolAssembly.plain(0));
      } else if (rawPackets != null) {
        beginIfKnown(rawPackets, description);
      }
    } catch (IOException e) {
      giveUp(e);
    }
  }

  /** Has a checkpoint written if one is due, and shields an object that is well advanced. */
  @Override
  public void tick() {
    FileDescription description = transfer.description();
    if (assembly == null || description == null) {
      return;
    }
    if (assembly.symbols() != protectedSymbols
        && 2 * assembly.symbols() > assembly.layout.symbols()) {
      protectedSymbols = assembly.symbols();
      assembly.content.protect();
      if (assembly.repairs != null) {
        assembly.repairs.bytes.protect();
      }
    }
    long interval = assembly.content.isSpooled() ? CHECKPOINT_MILLIS : FIRST_CHECKPOINT_MILLIS;
    if (assembly.dirty
        && time.elapsedMillis() - checkpointMillis >= interval
        && checkpoints.suits(assembly, description)) {
      checkpointMillis = time.elapsedMillis();
      checkpoints.save(assembly, description);
    }
  }

  /** Lets go of the data. A checkpoint keeps it if there is enough to be worth the flash wear. */
  @Override
  public void suspend() {
    FileDescription description = transfer.description();
    if (assembly != null && description != null && checkpoints.suits(assembly, description)) {
      checkpoints.suspend(assembly, description);
      assembly = null;
    }
    drop();
  }

  @Override
  public void drop() {
    if (assembly != null) {
      assembly.release();
      assembly = null;
    }
    if (rawPackets != null) {
      rawPackets.release();
      rawPackets = null;
    }
  }

  @Override
  public void recovered(int symbols) {
    transfer.recovered(symbols);
  }

  @Override
  public void grown() {
    transfer.proceed();
  }

  @Override
  public void failed(RefusedException why) {
    drop();
    transfer.failed(why);
  }

  /** Gives up what it has, for content that comes by other means. */
  public SymbolAssembly startAnew(Coding coding) throws IOException {
    drop();
    otiHash = 0;
    assembly = new SymbolAssembly(resources, coding, this, null);
    return assembly;
  }

  private void collect(AlcPacket packet) throws IOException {
    long hash = packet.header.otiHash;
    if (assembly == null || (hash != 0 && hash != otiHash)) {
      Coding coding;
      try {
        coding = codingOf(packet);
      } catch (RefusedException e) {
        refuse(e, hash);
        return;
      }
      refused = false;
      if (coding == null) {
        hold(packet);
        return;
      }
      if (!switchTo(coding, hash)) {
        return;
      }
    }
    oddOtiHash = 0;
    if (assembly != null && packet.hasPayload()) {
      add(assembly, packet);
    }
  }

  /** Without a digest to check at the end, a symbol that has changed is the only sign of a mix. */
  private void add(SymbolAssembly current, AlcPacket packet) throws IOException {
    FileDescription description = transfer.description();
    if ((description == null || !description.hasDigest())
        && current.isContradictedBy(packet.payload())) {
      transfer.report(FluteFinding.TOI_REUSED, "a symbol has come again with other bytes");
      drop();
      begin(current.coding);
    }
    requireNonNull(assembly).add(packet.payload());
  }

  /** EXT_FTI outranks the FDT (RFC 6726 5). */
  private @Nullable Coding codingOf(AlcPacket packet) throws RefusedException {
    int encodingId = encodingId(packet.header.codepoint);
    if (packet.header.otiHash != 0) {
      return resources.codings.read(encodingId, packet.oti());
    }
    FileDescription description = transfer.description();
    return description == null || description.needsMeasuring(encodingId)
        ? null
        : resources.codings.read(encodingId, description, description.transferLength());
  }

  /** Lays out the packets held, once the description or they themselves tell how. */
  private void beginIfKnown(RawPacketBuffer held, FileDescription description) throws IOException {
    int encodingId = encodingId(held.codepoint());
    boolean measures = description.needsMeasuring(encodingId) && !held.isFull();
    if (measures && !held.extent.mayBeWhole(description)) {
      return;
    }
    Coding coding =
        resources.codings.read(
            encodingId, description, measures ? held.extent.bytes() : description.transferLength());
    if (coding != null && (!measures || held.extent.fills(coding.layout()))) {
      begin(coding);
    }
  }

  private int encodingId(int codepoint) {
    return FileDescription.encodingId(transfer.description(), codepoint);
  }

  private void refuse(RefusedException why, long hash) {
    if (assembly != null) {
      transfer.report(why.code, "a packet was discarded: " + why.detail());
    } else {
      refused = true;
      oddOtiHash = hash;
      transfer.lose(why);
    }
  }

  private void hold(AlcPacket packet) throws IOException {
    if (rawPackets == null) {
      rawPackets = new RawPacketBuffer(resources.storage, this::failed);
    }
    RawPacketBuffer held = rawPackets;
    if (!packet.hasPayload()) {
      return;
    } else if (!held.add(packet.header.codepoint, packet.payload())) {
      transfer.report(
          FluteFinding.LIMIT,
          "past the limit of "
              + RawPacketBuffer.MOST_PACKETS
              + " packets that may wait for an FDT");
    }
    FileDescription description = transfer.description();
    if (description != null && description.needsMeasuring(encodingId(packet.header.codepoint))) {
      beginIfKnown(held, description);
    }
  }

  /**
   * Takes up a packet's coding, or gives false if the packet is the odd one out. One damaged header
   * must not cost an object, so it takes two in a row to start again.
   */
  private boolean switchTo(Coding coding, long hash) throws IOException {
    SymbolAssembly current = assembly;
    if (current != null && !current.agreesWith(coding)) {
      FileDescription description = transfer.description();
      long declared = description == null ? -1 : description.transferLength();
      boolean vouchedFor =
          declared == current.layout.transferLength()
              && declared != coding.layout().transferLength();
      transfer.report(
          FluteFinding.FEC_CHANGED, "EXT_FTI says " + coding.layout() + ", not " + current.layout);
      if (vouchedFor || (current.symbols() > 1 && hash != oddOtiHash)) {
        oddOtiHash = hash;
        return false;
      }
      drop();
    }
    otiHash = hash;
    if (assembly == null) {
      begin(coding);
    }
    return true;
  }

  private void begin(Coding coding) throws IOException {
    SymbolAssembly fresh = new SymbolAssembly(resources, coding, this, null);
    assembly = fresh;
    checkpointMillis = time.elapsedMillis();
    RawPacketBuffer held = rawPackets;
    if (held != null) {
      rawPackets = null;
      held.drainTo(
          payload -> {
            try {
              fresh.add(payload);
            } catch (MalformedException e) {
              transfer.report(FluteFinding.SYMBOL, String.valueOf(e.getMessage()));
            }
          });
    }
    resume(fresh);
  }

  /** Joins what an earlier session or run received of the same content. */
  private void resume(SymbolAssembly young) {
    FileDescription description = transfer.description();
    if (description == null || !description.hasDigest()) {
      return;
    }
    SymbolAssembly old = checkpoints.resume(young, description);
    if (old != null) {
      young.release();
      assembly = old;
    }
    (old == null ? young : old).digestEarly();
  }

  /** An eviction has already been reported by the time that its exception arrives here. */
  private void giveUp(IOException failure) {
    if (hasData()) {
      failed(RefusedException.of(failure));
    }
  }
}
