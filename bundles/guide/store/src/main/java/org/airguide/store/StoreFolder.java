package org.airguide.store;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.stream.Stream;
import org.airguide.base.io.DurableFiles;
import org.airguide.base.io.TemporaryFolder;
import org.jspecify.annotations.Nullable;

/** The files of a store, and the lock that keeps a second process out. */
public final class StoreFolder implements Closeable {
  private static final String DATABASE = "guide.db";
  private static final String MESSAGE_STORE = "shelves.db";
  private static final String LOCK = "lock";
  private static final String IN_USE = "another process is using it";
  private static final String OPEN_HERE = "it is already open in this process";
  private static final String ASIDE = "damaged.db";

  private final Path path;
  private final @Nullable TemporaryFolder temporary;
  private final FileChannel lock;

  private StoreFolder(Path path, @Nullable TemporaryFolder temporary, FileChannel lock) {
    this.path = path;
    this.temporary = temporary;
    this.lock = lock;
  }

  static StoreFolder lock(@Nullable Path wanted) throws IOException {
    if (wanted != null && Files.exists(wanted) && !Files.isDirectory(wanted)) {
      throw new IOException("it is a file, not a folder");
    }
    TemporaryFolder temporary = wanted == null ? new TemporaryFolder() : null;
    Path path = temporary != null ? temporary.path() : requireNonNull(wanted).toAbsolutePath();
    if (!Files.isDirectory(path)) {
      Files.createDirectories(path);
    }
    FileChannel lock =
        FileChannel.open(path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    boolean held = false;
    try {
      held = lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      throw new IOException(OPEN_HERE, e);
    } finally {
      if (!held) {
        lock.close();
      }
    }
    if (!held) {
      throw new IOException(IN_USE);
    }
    return new StoreFolder(path, temporary, lock);
  }

  /**
   * Whether a folder holds a guide that cannot be opened where it is, for want of room or leave.
   */
  static boolean isUnwritable(Path path) {
    return Files.isReadable(path.resolve(DATABASE))
        && (DurableFiles.isFull(path)
            || Stream.of("", LOCK, DATABASE)
                .map(path::resolve)
                .anyMatch(file -> Files.exists(file) && !Files.isWritable(file)));
  }

  /** A temporary folder with the databases of another, and their logs. Nothing is written there. */
  static StoreFolder copyOf(Path original) throws IOException {
    StoreFolder copy = lock(null);
    Path theirs = original.resolve(LOCK);
    try (FileChannel shared = Files.exists(theirs) ? FileChannel.open(theirs) : null) {
      if (shared != null && shared.tryLock(0, Long.MAX_VALUE, true) == null) {
        throw new IOException(IN_USE);
      }
      for (String name :
          Arrays.asList(DATABASE, DATABASE + "-wal", MESSAGE_STORE, MESSAGE_STORE + "-wal")) {
        if (Files.exists(original.resolve(name))) {
          // From a stream, so that the copy does not take the file's permissions.
          try (InputStream in = Files.newInputStream(original.resolve(name))) {
            Files.copy(in, copy.path.resolve(name));
          }
        }
      }
      return copy;
    } catch (IOException | OverlappingFileLockException e) {
      copy.close();
      throw e instanceof IOException ? (IOException) e : new IOException(OPEN_HERE, e);
    }
  }

  public Path messageStore() {
    return path.resolve(MESSAGE_STORE);
  }

  Path database() {
    return path.resolve(DATABASE);
  }

  public boolean isTemporary() {
    return temporary != null;
  }

  /** SQLite calls a lack of room an I/O error, where it meets that in its shared memory file. */
  boolean isFull() {
    return DurableFiles.isFull(path);
  }

  boolean isMarkedDamaged() {
    return Files.exists(mark());
  }

  boolean markDamaged() {
    try {
      Files.write(mark(), new byte[0]);
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  /**
   * Renames the database, and gives its new name. The log goes first: it must not meet a new one.
   */
  String setAside() throws IOException {
    for (String suffix : new String[] {"-wal", "-shm", ""}) {
      Files.deleteIfExists(path.resolve(ASIDE + suffix));
      if (Files.exists(path.resolve(DATABASE + suffix))) {
        Files.move(path.resolve(DATABASE + suffix), path.resolve(ASIDE + suffix));
      }
    }
    Files.deleteIfExists(mark());
    return ASIDE;
  }

  @Override
  public void close() throws IOException {
    lock.close();
    if (temporary != null) {
      temporary.close();
    }
  }

  @Override
  public String toString() {
    return path.toString();
  }

  private Path mark() {
    return path.resolve("damaged");
  }
}
