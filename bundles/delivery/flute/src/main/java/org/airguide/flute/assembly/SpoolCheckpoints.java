package org.airguide.flute.assembly;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.fec.Coding;
import org.airguide.fec.Layout;
import org.airguide.flute.Spool;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.spool.ObjectStorage;
import org.airguide.flute.spool.RefusedException;
import org.airguide.flute.spool.SparseBytes;
import org.jspecify.annotations.Nullable;

/**
 * Lets half-received files outlast their session and the process. A checkpoint says which symbols
 * the spool's files hold. It is found again by the file's Content-MD5 and coding, so a file without
 * a digest gets none: nothing would show that it had changed in between.
 */
public final class SpoolCheckpoints {
  private static final long MAGIC = 0x41475350;
  private static final int VERSION = 1;
  private static final int MOST_PARKED = 256;
  private static final long MOST_WAIT_MILLIS = 12 * 3_600_000;
  private static final int LEAST_BYTES = 1 << 14;
  private static final int MOST_SYMBOLS = 1 << 22;
  private static final int MOST_BYTES = 1 << 20;
  private static final String SUFFIX = ".state";
  private static final Pattern PART = Pattern.compile("\\d{1,18}\\.part");

  private final @Nullable Spool spool;
  private final ObjectStorage storage;
  private final WorkerQueue worker;
  private final Findings findings;
  private final Object lock;
  private final Map<String, Suspended> suspended = new LinkedHashMap<>();
  private long runMillis;

  public SpoolCheckpoints(@Nullable Spool spool, AssemblyResources resources) {
    this.spool = spool;
    this.storage = resources.storage;
    this.worker = resources.queue;
    this.findings = resources.findings;
    this.lock = resources.lock;
  }

  /** Finds what an earlier run left, and deletes whatever no checkpoint accounts for. */
  public void load() {
    if (spool == null) {
      return;
    }
    try {
      Set<String> strays = new TreeSet<>(spool.names());
      for (String name : new ArrayList<>(strays)) {
        if (PART.matcher(name).matches()) {
          storage.reserve(name);
        } else if (name.endsWith(SUFFIX)) {
          load(name, strays);
        }
      }
      strays.forEach(storage::delete);
    } catch (IOException e) {
      findings.report(FluteFinding.SPOOL, "spool", "cannot list the spool: " + e);
    }
  }

  /** Lets time pass. A file that has left the carousel, or is no longer wanted, never resumes. */
  public void age(long millis) {
    runMillis += millis;
    while (!suspended.isEmpty()) {
      Suspended eldest = suspended.values().iterator().next();
      if (runMillis - eldest.since < MOST_WAIT_MILLIS) {
        return;
      }
      eldest.discard(RefusedException.limit("no more of it has come in 12 hours"));
    }
  }

  /** Whether an assembly can have a checkpoint, and has enough to be worth the flash wear. */
  public boolean suits(SymbolAssembly assembly, @Nullable FileDescription description) {
    return spool != null
        && spool.isDurable()
        && description != null
        && description.hasDigest()
        && assembly.receivedBytes() >= LEAST_BYTES
        && assembly.layout.symbols() <= MOST_SYMBOLS;
  }

  /** Has the worker write a checkpoint. */
  public void save(SymbolAssembly assembly, FileDescription description) {
    assembly.dirty = false;
    worker.add(() -> write(assembly, identity(assembly.coding, description)));
  }

  /** Takes over an assembly that its session no longer needs. */
  public void suspend(SymbolAssembly assembly, FileDescription description) {
    String identity = identity(assembly.coding, description);
    assembly.owner =
        new SymbolAssembly.Owner() {
          @Override
          public void grown() {}

          @Override
          public void failed(RefusedException why) {
            findings.report(why.code, "spool", why.detail());
          }
        };
    worker.add(
        () -> {
          State state = write(assembly, identity);
          synchronized (lock) {
            if (state == null || assembly.isReleased()) {
              assembly.release();
            } else {
              assembly.detach();
              keep(state);
            }
          }
        });
  }

  /** The assembly that was suspended for this content, or null. */
  public @Nullable SymbolAssembly resume(SymbolAssembly young, FileDescription description) {
    Suspended found =
        suspended.isEmpty() ? null : suspended.remove(identity(young.coding, description));
    if (found == null) {
      return null;
    }
    found.files.forEach(SparseBytes::detach);
    SymbolAssembly old = null;
    try {
      ByteReader in = read(found.name);
      State state = State.read(in);
      old = new SymbolAssembly(young.resources, young.coding, young.owner, state.files.get(0));
      old.checkpoint = found.name;
      old.sources.read(in);
      if (state.files.size() > 1) {
        old.repairs =
            new RepairSymbols(old, new SparseBytes(storage, old::fail, state.files.get(1)));
        old.repairs.scan();
      }
      old.absorb(young);
      return old;
    } catch (IOException e) {
      discarded(found.name, e);
      if (old != null) {
        old.release();
      }
      found.delete();
      return null;
    }
  }

  private void load(String name, Set<String> strays) {
    try {
      State state = State.read(read(name));
      if (!name.equals(state.name())) {
        throw new MalformedException("it belongs to another file");
      }
      for (SparseBytes.Saved file : state.files) {
        if (!PART.matcher(file.name).matches() || !strays.contains(file.name)) {
          throw new MalformedException("its data is missing");
        }
      }
      strays.remove(name);
      state.files.forEach(file -> strays.remove(file.name));
      keep(state);
    } catch (IOException e) {
      discarded(name, e);
    }
  }

  private void keep(State state) {
    Suspended entry = new Suspended(state);
    try {
      for (SparseBytes.Saved file : state.files) {
        entry.files.add(new SparseBytes(storage, entry::discard, file));
      }
      entry.files.forEach(SparseBytes::protect);
    } catch (RefusedException e) {
      entry.discard(e);
    }
    if (!entry.deleted) {
      Suspended duplicate = suspended.put(state.identity, entry);
      if (duplicate != null) {
        duplicate.delete();
      }
    }
    if (suspended.size() > MOST_PARKED) {
      suspended
          .values()
          .iterator()
          .next()
          .discard(RefusedException.limit("more than 256 files are waiting"));
    }
  }

  /** Syncs the data before the checkpoint that vouches for it. Gives null if that failed. */
  private @Nullable State write(SymbolAssembly assembly, String identity) {
    try {
      ByteWriter out = new ByteWriter();
      State state = new State(identity);
      synchronized (lock) {
        state.files.add(assembly.content.save());
        if (assembly.repairs != null && assembly.repairs.count() > 0) {
          state.files.add(assembly.repairs.bytes.save());
        }

        state.write(out);
        assembly.sources.write(out);
      }
      Spool files = storage.spool();
      for (SparseBytes.Saved file : state.files) {
        // With repair symbols alone, the content's file does not exist yet.
        files.write(file.name, 0, new byte[0], 0, 0);
        files.sync(file.name);
      }
      files.replace(state.name(), out.u32(crc(out.toByteArray(), out.size())).toByteArray());
      synchronized (lock) {
        assembly.checkpoint = state.name();
        if (assembly.isReleased()) {
          new Suspended(state).delete();
          return null;
        }
      }
      return state;
    } catch (IOException e) {
      synchronized (lock) {
        assembly.fail(RefusedException.of(e));
      }
      return null;
    }
  }

  private ByteReader read(String name) throws IOException {
    ByteWriter all = new ByteWriter();
    byte[] chunk = new byte[4096];
    for (int read = chunk.length; read == chunk.length && all.size() < MOST_BYTES; ) {
      read = storage.spool().read(name, all.size(), chunk, 0, chunk.length);
      all.bytes(chunk, 0, read);
    }
    byte[] bytes = all.toByteArray();
    int length = bytes.length - 4;
    if (length < 0 || ByteBuffer.wrap(bytes).getInt(length) != (int) crc(bytes, length)) {
      throw new MalformedException("it is damaged");
    }
    return new ByteReader(bytes).slice(length);
  }

  private void discarded(String name, IOException cause) {
    findings.report(
        FluteFinding.CHECKPOINT,
        "spool " + name,
        "a half-received file starts again: " + cause.getMessage());
  }

  private static long crc(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return crc.getValue();
  }

  private static String identity(Coding coding, FileDescription description) {
    Layout layout = coding.layout();
    return String.join(
        " ",
        String.valueOf(description.digest()),
        String.valueOf(description.encoding()),
        Arrays.toString(
            new long[] {
              coding.encodingId(),
              layout.transferLength(),
              layout.symbolLength(),
              layout.blocks(),
              layout.subBlocks(),
              layout.subBlocks() == 1 ? 1 : layout.alignment()
            }));
  }

  /** The start of a checkpoint. The bitmap of source symbols follows, and then a CRC-32. */
  private static final class State {
    final String identity;

    /** The content, and the repair symbols if there are any. */
    final List<SparseBytes.Saved> files = new ArrayList<>();

    State(String identity) {
      this.identity = identity;
    }

    static State read(ByteReader in) throws MalformedException {
      if (in.u32() != MAGIC) {
        throw new MalformedException("it is no checkpoint");
      }
      int version = in.u16();
      if (version != VERSION) {
        throw new MalformedException("its format version is " + version + ", not " + VERSION);
      }
      State state = new State(in.terminatedString());
      for (int count = Math.max(1, in.u8()); count > 0; count--) {
        state.files.add(
            new SparseBytes.Saved(in.terminatedString(), in.unsigned(7), in.unsigned(7)));
      }
      return state;
    }

    void write(ByteWriter out) {
      out.u32(MAGIC).u16(VERSION).terminatedString(identity).u8(files.size());
      for (SparseBytes.Saved file : files) {
        out.terminatedString(file.name).unsigned(7, file.extent).unsigned(7, file.charged);
      }
    }

    String name() {
      return files.get(0).name + SUFFIX;
    }
  }

  /** A checkpoint that waits for its file to come round. Its data counts against the spool. */
  private final class Suspended {
    final State state;
    final String name;
    final List<SparseBytes> files = new ArrayList<>();
    final long since = runMillis;
    boolean deleted;

    Suspended(State state) {
      this.state = state;
      this.name = state.name();
    }

    void discard(RefusedException why) {
      discarded(name, why);
      suspended.remove(state.identity, this);
      delete();
    }

    void delete() {
      deleted = true;
      files.forEach(SparseBytes::detach);
      storage.delete(name);
      state.files.forEach(file -> storage.delete(file.name));
    }
  }
}
