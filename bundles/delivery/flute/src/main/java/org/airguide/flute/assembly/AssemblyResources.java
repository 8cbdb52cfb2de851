package org.airguide.flute.assembly;

import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.IntFunction;
import org.airguide.api.finding.Findings;
import org.airguide.fec.FecScheme;
import org.airguide.flute.Limits;
import org.airguide.flute.Spool;
import org.airguide.flute.spool.ObjectStorage;
import org.jspecify.annotations.Nullable;

/** What the assemblies of one receiver draw on: room, a worker, FEC schemes and buffers. */
public final class AssemblyResources {
  /** Guards the receiver's sessions, and all that they lead to. */
  public final Object lock = new Object();

  public final Limits limits;
  public final Findings findings;
  public final ObjectStorage storage;
  public final WorkerQueue queue;
  public final FecCodings codings;

  /** For the worker alone, as are the stripes. */
  public final byte[] chunk = new byte[ObjectStorage.CHUNK];

  final ScratchBuffer receivedStripe = new ScratchBuffer();
  final ScratchBuffer recoveredStripe = new ScratchBuffer();

  private final ScratchBuffer symbol = new ScratchBuffer();

  public AssemblyResources(
      Limits limits,
      Findings findings,
      @Nullable Spool spool,
      @Nullable Executor worker,
      IntFunction<Optional<FecScheme>> schemes) {
    this.limits = limits;
    this.findings = findings;
    this.storage = new ObjectStorage(limits, spool, findings);
    this.queue = new WorkerQueue(lock, worker);
    this.codings = new FecCodings(limits, storage, schemes);
  }

  /** Lends a buffer for comparing symbols, to a caller that holds the lock. */
  public byte[] symbolBuffer(int length) {
    return symbol.atLeast(length);
  }

  /** Gives memory that is not in use back to the heap. */
  public void trim() {
    storage.trim();
    receivedStripe.drop();
    recoveredStripe.drop();
  }
}
