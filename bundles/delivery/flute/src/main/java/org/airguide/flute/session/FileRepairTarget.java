package org.airguide.flute.session;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.Unfinished;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoRunnable;
import org.airguide.fec.Coding;
import org.airguide.fec.Layout;
import org.airguide.flute.assembly.SymbolAssembly;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.object.SymbolCollector;

/** One content of a transfer, as file repair sees it. It takes the lock for each call. */
final class FileRepairTarget implements Unfinished {
  /** With so many symbols beyond {@code k}, a Raptor block nearly always decodes. */
  private static final int SPARE = 2;

  private final ObjectTransfer transfer;
  private final FileDescription description;
  private final SessionServices services;

  FileRepairTarget(ObjectTransfer transfer, FileDescription description) {
    this.transfer = transfer;
    this.description = description;
    this.services = transfer.session.services;
  }

  @Override
  public ObjectAddress address() {
    return transfer.address(description);
  }

  @Override
  public long receivedBytes() {
    synchronized (services.resources.lock) {
      SymbolAssembly assembly = transfer.assembly();
      return !isAwaited() ? -1 : assembly == null ? 0 : assembly.receivedBytes();
    }
  }

  @Override
  public boolean isOver() {
    synchronized (services.resources.lock) {
      return transfer.isOver();
    }
  }

  @Override
  public List<Run> missing(int mostBytes) {
    List<Run> runs = new ArrayList<>();
    synchronized (services.resources.lock) {
      SymbolAssembly assembly = transfer.assembly();
      if (assembly != null && isAwaited()) {
        int left = Math.max(1, mostBytes / assembly.layout.symbolLength());
        for (int block = 0; block < assembly.layout.blocks() && left > 0; block++) {
          left -= addRuns(assembly, block, left, runs);
        }
      }
    }
    return runs;
  }

  @Override
  public void addSymbols(InputStream container) throws IOException {
    add(
        () -> {
          SymbolAssembly assembly = transfer.assembly();
          if (assembly != null) {
            addGroups(new BufferedInputStream(container), assembly);
          }
        });
  }

  @Override
  public void addWhole(InputStream content, long length) throws IOException {
    if (description.statedTransferLength >= 0 && description.statedTransferLength != length) {
      throw new MalformedException(
          "it has " + length + " bytes, where the FDT says " + description.statedTransferLength);
    }
    add(
        () -> {
          services.resources.codings.checkLength(length);
          services.resources.storage.checkFits(length);
          SymbolAssembly assembly =
              ((SymbolCollector) transfer.collector()).startAnew(SymbolAssembly.plain(length));
          Layout layout = assembly.layout;
          for (int block = 0; block < layout.blocks(); block++) {
            for (int esi = 0; esi < layout.symbols(block); esi++) {
              byte[] symbol = BoundedStreams.readUpTo(content, layout.symbolLength());
              if (symbol.length < layout.unpaddedLength(block, esi)) {
                throw new MalformedException("it is cut short");
              }
              assembly.addSource(block, esi, ByteBuffer.wrap(symbol));
            }
          }
        });
  }

  private void add(IoRunnable step) throws IOException {
    synchronized (services.resources.lock) {
      if (!isAwaited()) {
        return;
      }
      transfer.repaired = true;
      step.run();
      transfer.proceed();
      services.limiter.enforceLimit();
    }
    services.resources.queue.runInline();
  }

  private boolean isAwaited() {
    FileDescription now = transfer.description();
    return transfer.isUnfinished() && now != null && description.conflictWith(now) == null;
  }

  /** Gives the number of symbols that it has named. */
  private static int addRuns(SymbolAssembly assembly, int block, int most, List<Run> runs) {
    long start = assembly.layout.firstSymbol(block);
    int k = assembly.layout.symbols(block);
    int absent = k - assembly.sources.count(start, k);
    int repairs = assembly.repairs == null ? 0 : assembly.repairs.count(block);
    int wanted = Math.min(most, Math.min(absent, Math.max(0, absent - repairs) + SPARE));
    int named = 0;
    int esi = 0;
    while (named < wanted) {
      while (assembly.sources.has(start + esi)) {
        esi++;
      }
      int first = esi;
      while (named < wanted && !assembly.sources.has(start + esi)) {
        esi++;
        named++;
      }
      runs.add(new Run(block, first, esi - first));
    }
    return named;
  }

  /** The file's last symbol may be short. It is asked for last, so the container ends with it. */
  private static void addGroups(InputStream in, SymbolAssembly assembly) throws IOException {
    Coding coding = assembly.coding;
    int idLength = coding.payloadIdLength();
    for (byte[] head = BoundedStreams.readUpTo(in, 2 + idLength);
        head.length > 0;
        head = BoundedStreams.readUpTo(in, 2 + idLength)) {
      ByteReader group = new ByteReader(head);
      int count = group.u16();
      long id = group.unsigned(idLength);
      int block = coding.block(id);
      if (block < 0
          || (long) coding.esi(id) + count > coding.esiLimit(assembly.layout.symbols(block))) {
        throw new MalformedException("it holds symbols that the file does not have");
      }
      for (int i = 0; i < count; i++) {
        byte[] symbol = BoundedStreams.readUpTo(in, assembly.layout.symbolLength());
        if (symbol.length == 0) {
          throw new MalformedException("it is cut short");
        }
        ByteWriter payload =
            new ByteWriter().unsigned(idLength, coding.payloadId(block, coding.esi(id) + i));
        assembly.add(ByteBuffer.wrap(payload.bytes(symbol).toByteArray()));
      }
    }
  }
}
