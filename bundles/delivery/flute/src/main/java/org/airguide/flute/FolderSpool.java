package org.airguide.flute;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import org.airguide.base.io.TemporaryFolder;
import org.airguide.flute.spool.OpenFileCache;
import org.jspecify.annotations.Nullable;

/**
 * A spool in a folder. It touches only files whose names start with {@code airguide-spool-}. It
 * uses no channel for data, since an interrupt of the packet thread would close one.
 */
public final class FolderSpool implements Spool, Closeable {
  private static final String PREFIX = "airguide-spool-";
  private static final String LOCK = "airguide-spool.lock";

  /**
   * Reading and writing have locks and descriptors of their own, so neither waits for the other.
   */
  private final OpenFileCache readers = new OpenFileCache("r");

  private final OpenFileCache writers = new OpenFileCache("rw");
  private final boolean durable;
  private final @Nullable FileChannel lock;
  private @Nullable TemporaryFolder temporary;
  private @Nullable Path folder;
  private boolean closed;

  private FolderSpool(@Nullable Path folder, @Nullable FileChannel lock) {
    this.folder = folder;
    this.lock = lock;
    this.durable = lock != null;
  }

  /**
   * Opens a folder whose files outlast the receiver, and creates it if need be.
   *
   * @throws IOException if it cannot be written, or another receiver is using it
   */
  public static FolderSpool in(Path folder) throws IOException {
    Files.createDirectories(folder);
    return new FolderSpool(folder, lock(folder));
  }

  private static FileChannel lock(Path folder) throws IOException {
    FileChannel lock =
        FileChannel.open(folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (lock.tryLock() == null) {
        throw new OverlappingFileLockException();
      }
    } catch (OverlappingFileLockException e) {
      lock.close();
      throw new IOException("another receiver is using " + folder, e);
    } catch (IOException e) {
      lock.close();
      throw e;
    }
    return lock;
  }

  /**
   * A spool in a temporary folder, which is made when first needed, and removed on closing or by a
   * later process.
   */
  public static FolderSpool temporary() {
    return new FolderSpool(null, null);
  }

  @Override
  public boolean isDurable() {
    return durable;
  }

  @Override
  public synchronized List<String> names() throws IOException {
    List<String> names = new ArrayList<>();
    if (folder != null) {
      try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, PREFIX + "*")) {
        files.forEach(file -> names.add(file.getFileName().toString().substring(PREFIX.length())));
      }
    }
    return names;
  }

  @Override
  public void write(String name, long position, byte[] bytes, int offset, int length)
      throws IOException {
    synchronized (writers) {
      RandomAccessFile file = file(writers, name);
      file.seek(position);
      file.write(bytes, offset, length);
    }
  }

  @Override
  public int read(String name, long position, byte[] into, int offset, int length)
      throws IOException {
    synchronized (readers) {
      RandomAccessFile file = file(readers, name);
      file.seek(position);
      int done = 0;
      while (done < length) {
        int read = file.read(into, offset + done, length - done);
        if (read < 0) {
          break;
        }
        done += read;
      }
      return done;
    }
  }

  /** Flash can take seconds over this, so it uses a descriptor of its own and holds no lock. */
  @Override
  public void sync(String name) throws IOException {
    try (FileChannel file = FileChannel.open(path(name), StandardOpenOption.WRITE)) {
      file.force(false);
    }
  }

  @Override
  public void replace(String name, byte[] content) throws IOException {
    Path next = Files.write(path(name + ".new"), content);
    sync(name + ".new");
    Files.move(next, path(name), StandardCopyOption.ATOMIC_MOVE);
    forget(name);
  }

  @Override
  public void delete(String name) throws IOException {
    forget(name);
    synchronized (this) {
      if (folder == null) {
        return;
      }
    }
    Files.deleteIfExists(path(name));
  }

  @Override
  public void close() throws IOException {
    try {
      readers.closeAll();
      writers.closeAll();
    } finally {
      leaveFolder();
    }
  }

  private synchronized void leaveFolder() throws IOException {
    if (closed) {
      return;
    }
    try {
      if (temporary != null) {
        temporary.close();
      }
    } finally {
      closed = true;
      if (lock != null) {
        lock.close();
      }
    }
  }

  private synchronized Path path(String name) throws IOException {
    if (closed) {
      throw new IOException("the spool is closed");
    }
    if (folder == null) {
      temporary = new TemporaryFolder();
      folder = temporary.path();
    }
    return folder.resolve(PREFIX + name);
  }

  private RandomAccessFile file(OpenFileCache openFiles, String name) throws IOException {
    RandomAccessFile file = openFiles.find(name);
    return file == null ? openFiles.open(name, path(name)) : file;
  }

  private void forget(String name) throws IOException {
    readers.close(name);
    writers.close(name);
  }
}
