package org.airguide.flute;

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
import org.airguide.fec.Coding;
import org.airguide.fec.Layout;
import org.airguide.wire.ByteReader;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.MalformedException;
import org.jspecify.annotations.Nullable;

/**
 * Lets half-received files outlast their session and the process. A checkpoint says which symbols
 * the spool's files hold. It is found again by the file's Content-MD5 and coding, so a file without
 * a digest gets none: nothing would show that it had changed in between.
 */
final class Checkpoints {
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
  private final Storage storage;
  private final Jobs jobs;
  private final Findings findings;
  private final Object lock;
  private final Map<String, Parked> parked = new LinkedHashMap<>();
  private long runMillis;

  Checkpoints(@Nullable Spool spool, Storage storage, Jobs jobs, Findings findings, Object lock) {
    this.spool = spool;
    this.storage = storage;
    this.jobs = jobs;
    this.findings = findings;
    this.lock = lock;
  }

  /** Finds what an earlier run left, and deletes whatever no checkpoint accounts for. */
  void load() {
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
  void age(long millis) {
    runMillis += millis;
    while (!parked.isEmpty()) {
      Parked eldest = parked.values().iterator().next();
      if (runMillis - eldest.since < MOST_WAIT_MILLIS) {
        return;
      }
      eldest.discard(Refusal.limit("no more of it has come in 12 hours"));
    }
  }

  /** Whether an assembly can have a checkpoint, and has enough to be worth the flash wear. */
  boolean suits(Assembly assembly, @Nullable Description description) {
    return spool != null
        && spool.isDurable()
        && description != null
        && description.hasDigest()
        && assembly.receivedBytes() >= LEAST_BYTES
        && assembly.layout.symbols() <= MOST_SYMBOLS;
  }

  /** Has the worker write a checkpoint. */
  void save(Assembly assembly, Description description) {
    assembly.dirty = false;
    jobs.add(() -> write(assembly, identity(assembly.coding, description)));
  }

  /** Takes over an assembly that its session no longer needs. */
  void park(Assembly assembly, Description description) {
    String identity = identity(assembly.coding, description);
    assembly.owner =
        new Assembly.Owner() {
          @Override
          public void grown() {}

          @Override
          public void failed(Refusal why) {
            findings.report(why.code, "spool", why.detail());
          }
        };
    jobs.add(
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

  /** The assembly that was parked for this content, or null. */
  @Nullable Assembly resume(Assembly young, Description description) {
    Parked found = parked.isEmpty() ? null : parked.remove(identity(young.coding, description));
    if (found == null) {
      return null;
    }
    found.files.forEach(Bytes::detach);
    Assembly old = null;
    try {
      ByteReader in = read(found.name);
      State state = State.read(in);
      old = new Assembly(young.reception, young.coding, young.owner, state.files.get(0));
      old.checkpoint = found.name;
      old.sources.read(in);
      if (state.files.size() > 1) {
        old.repairs = new Repairs(old, new Bytes(storage, old::fail, state.files.get(1)));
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
      for (Bytes.Saved file : state.files) {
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
    Parked entry = new Parked(state);
    try {
      for (Bytes.Saved file : state.files) {
        entry.files.add(new Bytes(storage, entry::discard, file));
      }
      entry.files.forEach(Bytes::shield);
    } catch (Refusal e) {
      entry.discard(e);
    }
    if (!entry.deleted) {
      Parked twin = parked.put(state.identity, entry);
      if (twin != null) {
        twin.delete();
      }
    }
    if (parked.size() > MOST_PARKED) {
      parked.values().iterator().next().discard(Refusal.limit("more than 256 files are waiting"));
    }
  }

  /** Syncs the data before the checkpoint that vouches for it. Gives null if that failed. */
  private @Nullable State write(Assembly assembly, String identity) {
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
      for (Bytes.Saved file : state.files) {
        // With repair symbols alone, the content's file does not exist yet.
        files.write(file.name, 0, new byte[0], 0, 0);
        files.sync(file.name);
      }
      files.replace(state.name(), out.u32(crc(out.toByteArray(), out.size())).toByteArray());
      synchronized (lock) {
        assembly.checkpoint = state.name();
        if (assembly.isReleased()) {
          new Parked(state).delete();
          return null;
        }
      }
      return state;
    } catch (IOException e) {
      synchronized (lock) {
        assembly.fail(Refusal.of(e));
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

  private static String identity(Coding coding, Description description) {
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
    final List<Bytes.Saved> files = new ArrayList<>();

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
        state.files.add(new Bytes.Saved(in.terminatedString(), in.unsigned(7), in.unsigned(7)));
      }
      return state;
    }

    void write(ByteWriter out) {
      out.u32(MAGIC).u16(VERSION).terminatedString(identity).u8(files.size());
      for (Bytes.Saved file : files) {
        out.terminatedString(file.name).unsigned(7, file.extent).unsigned(7, file.charged);
      }
    }

    String name() {
      return files.get(0).name + SUFFIX;
    }
  }

  /** A checkpoint that waits for its file to come round. Its data counts against the spool. */
  private final class Parked {
    final State state;
    final String name;
    final List<Bytes> files = new ArrayList<>();
    final long since = runMillis;
    boolean deleted;

    Parked(State state) {
      this.state = state;
      this.name = state.name();
    }

    void discard(Refusal why) {
      discarded(name, why);
      parked.remove(state.identity, this);
      delete();
    }

    void delete() {
      deleted = true;
      files.forEach(Bytes::detach);
      storage.delete(name);
      state.files.forEach(file -> storage.delete(file.name));
    }
  }
}
