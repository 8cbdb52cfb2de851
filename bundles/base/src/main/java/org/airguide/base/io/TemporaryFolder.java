package org.airguide.base.io;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardOpenOption;
import java.util.Random;

/**
 * A folder that is deleted on closing. Its process holds a lock in it, so that the folder of one
 * that was killed is known by a free lock, and is deleted when the next is made beside it. The
 * launcher, which can use no bundle's code, keeps to the same names.
 */
public final class TemporaryFolder implements Closeable {
  private static final String PREFIX = "airguide-tmp-";
  private static final String LOCK = "owner.lock";
  private static final String OWN_PREFIX = PREFIX + Long.toHexString(new Random().nextLong()) + "-";

  private final Path path;
  private final FileChannel lock;

  /** Makes one in {@code java.io.tmpdir}. */
  public TemporaryFolder() throws IOException {
    this(Paths.get(System.getProperty("java.io.tmpdir")));
  }

  /** Makes one in a folder. */
  public TemporaryFolder(Path parent) throws IOException {
    path = Files.createTempDirectory(parent, OWN_PREFIX);
    try {
      // It gets its name once it is held, or another process could find it free.
      Path unnamed = path.resolve(LOCK + ".new");
      lock = FileChannel.open(unnamed, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      lock.tryLock();
      Files.move(unnamed, path.resolve(LOCK));
    } catch (IOException e) {
      DurableFiles.deleteTree(path);
      throw e;
    }
    sweepBeside(path);
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() throws IOException {
    try (FileChannel held = lock) {
      delete(path);
    } catch (NoSuchFileException gone) {
      // It was closed before, or has gone with the folder that it lay in.
    }
  }

  /** This process's own are not even opened: closing any descriptor of a file drops its lock. */
  private static void sweepBeside(Path own) {
    try (DirectoryStream<Path> others =
        Files.newDirectoryStream(requireNonNull(own.getParent()), PREFIX + "*")) {
      for (Path other : others) {
        if (!other.getFileName().toString().startsWith(OWN_PREFIX)) {
          sweep(other, own);
        }
      }
    } catch (IOException | DirectoryIteratorException unlisted) {
      // A folder may be writable and yet not readable.
    }
  }

  private static void sweep(Path other, Path own) {
    try {
      if (Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
          && Files.getOwner(other).equals(Files.getOwner(own))) {
        try (FileChannel theirs = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
          if (theirs.tryLock() != null) {
            delete(other);
          }
        }
      }
    } catch (IOException | OverlappingFileLockException | DirectoryIteratorException e) {
      // It is in use, or another process is deleting it.
    }
  }

  /** The lock goes last, so that what a kill leaves of this is swept too. */
  private static void delete(Path folder) throws IOException {
    try (DirectoryStream<Path> children =
        Files.newDirectoryStream(folder, child -> !child.endsWith(LOCK))) {
      for (Path child : children) {
        DurableFiles.deleteTree(child);
      }
    }
    DurableFiles.deleteTree(folder);
  }
}
