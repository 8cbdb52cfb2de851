package org.airguide.store;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.airguide.wire.Durable;
import org.jspecify.annotations.Nullable;

/** The files of a store, and the lock that keeps a second process out. */
final class StoreFolder implements Closeable {
  private static final String DATABASE = "guide.db";
  private static final String ASIDE = "damaged.db";

  private final Path path;
  private final boolean temporary;
  private final FileChannel lock;

  private StoreFolder(Path path, boolean temporary, FileChannel lock) {
    this.path = path;
    this.temporary = temporary;
    this.lock = lock;
  }

  static StoreFolder lock(@Nullable Path wanted) throws IOException {
    if (wanted != null && Files.exists(wanted) && !Files.isDirectory(wanted)) {
      throw new IOException("it is a file, not a folder");
    }
    Path path =
        wanted == null ? Files.createTempDirectory("airguide-store") : wanted.toAbsolutePath();
    if (!Files.isDirectory(path)) {
      Files.createDirectories(path);
    }
    FileChannel lock =
        FileChannel.open(path.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    boolean held = false;
    try {
      held = lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      throw new IOException("it is already open in this process", e);
    } finally {
      if (!held) {
        lock.close();
      }
    }
    if (!held) {
      throw new IOException("another process is using it");
    }
    return new StoreFolder(path, wanted == null, lock);
  }

  Path database() {
    return path.resolve(DATABASE);
  }

  boolean isTemporary() {
    return temporary;
  }

  /** SQLite calls a lack of room an I/O error, where it meets that in its shared memory file. */
  boolean isFull() {
    return Durable.isFull(path);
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
    if (temporary) {
      try (DirectoryStream<Path> files = Files.newDirectoryStream(path)) {
        for (Path file : files) {
          Files.deleteIfExists(file);
        }
      }
      Files.delete(path);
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
