package org.airguide.flute.spool;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A sparse run of bytes that starts in memory and may move to the spool. */
public final class SparseBytes extends LruList.Link<SparseBytes> {
  private static final int PAGE = ObjectStorage.PAGE;
  private static final int DISK_BLOCK = 4096;
  private static final long PROTECTION_MILLIS = 3_600_000;

  private final ObjectStorage storage;
  private Consumer<RefusedException> onEviction;

  private final ArrayList<byte @Nullable []> pages = new ArrayList<>(0);
  private @Nullable String name;
  private ObjectStorage.@Nullable WriteBuffer buffer;
  private long extent;
  private long charged;
  private long protectedAt = -1;
  private boolean released;
  private @Nullable RefusedException failure;

  /** Makes empty bytes. When they are evicted, the callback releases whatever depends on them. */
  public SparseBytes(ObjectStorage storage, Consumer<RefusedException> onEviction) {
    this.storage = storage;
    this.onEviction = onEviction;
    storage.inMemory.use(this);
  }

  /** Takes over a file of the spool. */
  public SparseBytes(ObjectStorage storage, Consumer<RefusedException> onEviction, Saved saved)
      throws RefusedException {
    this.storage = storage;
    this.onEviction = onEviction;
    storage.charge(this, saved.charged);
    this.name = saved.name;
    this.extent = saved.extent;
    this.charged = saved.charged;
    storage.spooled.use(this);
  }

  /** Gives them another owner. */
  public void handOver(Consumer<RefusedException> newOwner) {
    onEviction = newOwner;
  }

  public boolean isReleased() {
    return released;
  }

  public boolean isSpooled() {
    return name != null;
  }

  /** One past the last byte written. */
  public long extent() {
    return extent;
  }

  /** The heap that its own records take. */
  public int overhead() {
    return 128 + 6 * pages.size();
  }

  /** Asks that others be given up first for a while, if the spool fills. */
  public void protect() {
    protectedAt = storage.ageMillis();
  }

  /** The room that they take in the spool if they are shielded, or else 0. */
  long protectedBytes() {
    return protectedAt >= 0 && storage.ageMillis() - protectedAt < PROTECTION_MILLIS ? charged : 0;
  }

  /** Writes the next {@code length} bytes of a buffer. */
  public void write(long position, ByteBuffer from, int length) throws IOException {
    check();
    if (list != null) {
      list.use(this);
    }
    long end = position + length;
    extent = Math.max(extent, end);
    long at = position;
    while (at < end) {
      at += name == null ? writePage(at, from, end - at) : writeSpool(at, from, end - at);
    }
  }

  /** Reads bytes. What was never written reads as anything. */
  public void read(long position, byte[] into, int offset, int length) throws IOException {
    check();
    if (name != null) {
      flush();
      storage.spool().read(name, position, into, offset, length);
      return;
    }
    for (int done = 0; done < length; ) {
      long at = position + done;
      int count = (int) Math.min(length - done, PAGE - at % PAGE);
      byte[] page = at / PAGE < pages.size() ? pages.get((int) (at / PAGE)) : null;
      if (page != null) {
        System.arraycopy(page, (int) (at % PAGE), into, offset + done, count);
      }
      done += count;
    }
  }

  /** Stops them from moving or being evicted, so that one thread may read without the lock. */
  public void pin() throws IOException {
    check();
    dropBuffer();
    LruList.leave(this);
  }

  /** Pins them if they are in memory, and tells whether they are. */
  public boolean pinInMemory() {
    if (name == null) {
      LruList.leave(this);
    }
    return name == null;
  }

  /** Digests the first bytes where they lie, which must be in memory and all written. */
  public void digestPages(MessageDigest digest, long length) {
    for (int index = 0; (long) index * PAGE < length; index++) {
      digest.update(
          requireNonNull(pages.get(index)), 0, (int) Math.min(PAGE, length - (long) index * PAGE));
    }
  }

  /** Moves them to the spool, unless they are there. */
  public void spill() throws IOException {
    check();
    if (name != null) {
      return;
    }
    storage.spool();
    name = storage.newName();
    storage.spooled.use(this);
    for (int index = 0; index < pages.size(); index++) {
      byte[] page = pages.get(index);
      if (page != null) {
        write((long) index * PAGE, ByteBuffer.wrap(page), usedOfPage(index));
      }
    }
    freePages();
    dropBuffer();
  }

  /** Puts all of them in the spool's file, and describes that file. */
  public Saved save() throws IOException {
    spill();
    flush();
    return new Saved(requireNonNull(name), extent, charged);
  }

  void evict(RefusedException why) {
    if (!released) {
      release(why, true);
      onEviction.accept(why);
    }
  }

  /** Frees them. Any later use fails. */
  public void release() {
    release(null, true);
  }

  /** Frees them, but leaves their file. Gives its name, if they still had one. */
  public @Nullable String detach() {
    String file = released ? null : name;
    release(null, false);
    return file;
  }

  private void release(@Nullable RefusedException why, boolean delete) {
    if (released) {
      return;
    }
    released = true;
    failure = why;
    LruList.leave(this);
    freePages();
    if (buffer != null) {
      buffer.holder = null;
      buffer = null;
    }
    storage.release(charged);
    if (name != null && delete) {
      storage.delete(name);
    }
  }

  private int usedOfPage(int index) {
    return (int) Math.min(PAGE, extent - (long) index * PAGE);
  }

  private int writePage(long at, ByteBuffer from, long most) throws IOException {
    int index = (int) (at / PAGE);
    byte[] page = index < pages.size() ? pages.get(index) : null;
    if (page == null) {
      page = storage.takePage(this);
      if (page == null) {
        check();
        return 0;
      }
      while (pages.size() <= index) {
        pages.add(null);
      }
      pages.set(index, page);
    }
    int count = (int) Math.min(most, PAGE - at % PAGE);
    from.get(page, (int) (at % PAGE), count);
    return count;
  }

  private int writeSpool(long at, ByteBuffer from, long most) throws IOException {
    ObjectStorage.WriteBuffer own = buffer == null ? takeBuffer() : buffer;
    if (own.length == ObjectStorage.CHUNK || at != own.start + own.length) {
      flush();
      own.start = at;
    }
    int count = (int) Math.min(most, ObjectStorage.CHUNK - own.length);
    from.get(own.bytes, own.length, count);
    own.length += count;
    return count;
  }

  private ObjectStorage.WriteBuffer takeBuffer() throws IOException {
    ObjectStorage.WriteBuffer taken = storage.takeBuffer();
    SparseBytes holder = taken.holder;
    if (holder != null) {
      try {
        holder.dropBuffer();
      } catch (IOException e) {
        holder.evict(RefusedException.of(e));
      }
      check();
    }
    taken.holder = this;
    taken.length = 0;
    buffer = taken;
    return taken;
  }

  private void dropBuffer() throws IOException {
    flush();
    if (buffer != null) {
      buffer.holder = null;
      buffer = null;
    }
  }

  private void flush() throws IOException {
    ObjectStorage.WriteBuffer own = buffer;
    if (own == null || own.length == 0) {
      return;
    }
    // A write is charged for every disk block that it touches, up to the size of the whole file.
    long touched = roundUp(own.start + own.length) - own.start / DISK_BLOCK * DISK_BLOCK;
    long more = Math.min(touched, roundUp(extent) - charged);
    storage.charge(this, more);
    if (released) {
      storage.release(more);
      check();
    }
    charged += more;
    storage.spool().write(requireNonNull(name), own.start, own.bytes, 0, own.length);
    storage.written();
    own.start += own.length;
    own.length = 0;
  }

  private void freePages() {
    for (int index = 0; index < pages.size(); index++) {
      byte[] page = pages.get(index);
      if (page != null) {
        storage.givePage(page);
      }
    }
    pages.clear();
    pages.trimToSize();
  }

  private void check() throws RefusedException {
    if (released) {
      throw failure == null ? RefusedException.limit("its data was given up") : failure;
    }
  }

  private static long roundUp(long bytes) {
    return (bytes + DISK_BLOCK - 1) / DISK_BLOCK * DISK_BLOCK;
  }

  /** A file of the spool, and the room that it takes. */
  public static final class Saved {
    public final String name;
    public final long extent;
    public final long charged;

    public Saved(String name, long extent, long charged) {
      this.name = name;
      this.extent = extent;
      this.charged = charged;
    }
  }
}
