package org.airguide.flute.assembly;

import java.io.IOException;
import java.security.MessageDigest;
import org.airguide.base.bytes.Digests;
import org.airguide.flute.Spool;

/** The MD5 of the unbroken start of a spooled object, which the worker keeps up with. */
public final class RunningDigest {
  private static final long STEP = 1 << 20;

  /** The digest of the first {@link #digested} bytes. Both are the worker's alone. */
  public final MessageDigest md5 = Digests.md5();

  public long digested;

  private final SymbolAssembly assembly;
  private long unbrokenSymbols;
  private long requested;
  private volatile long flushed;
  private volatile boolean running;

  RunningDigest(SymbolAssembly assembly) {
    this.assembly = assembly;
  }

  /** Notes that a source symbol has come. */
  void advance() throws IOException {
    long symbols = assembly.layout.symbols();
    while (unbrokenSymbols < symbols && assembly.sources.has(unbrokenSymbols)) {
      unbrokenSymbols++;
    }
    long unbroken = unbrokenSymbols * assembly.layout.symbolLength();
    if (unbroken - requested >= STEP && unbrokenSymbols < symbols) {
      requested = unbroken;
      String name = assembly.content.save().name;
      flushed = unbroken;
      if (!running) {
        running = true;
        assembly.resources.queue.add(() -> catchUp(name));
      }
    }
  }

  /** Reads without the lock, since these bytes no longer change. It takes turns with other jobs. */
  private void catchUp(String name) {
    byte[] chunk = assembly.resources.chunk;
    try {
      Spool spool = assembly.resources.storage.spool();
      for (long end = Math.min(flushed, digested + 16 * STEP); digested < end; ) {
        int length = (int) Math.min(chunk.length, end - digested);
        spool.read(name, digested, chunk, 0, length);
        md5.update(chunk, 0, length);
        digested += length;
      }
      running = false;
    } catch (IOException e) {
      // The object was given up, or the spool is failing, which its delivery will meet and report.
      running = true;
    }
  }
}
