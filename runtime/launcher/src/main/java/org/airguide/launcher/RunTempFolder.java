package org.airguide.launcher;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.StandardOpenOption;

/**
 * The one temporary folder of a run, which stands in for {@code java.io.tmpdir} meanwhile. The run
 * holds a lock in it, and deletes the folders of killed runs, whose locks are free. The bundles'
 * {@code TemporaryFolder} keeps to the same names.
 */
public final class RunTempFolder implements Closeable {
  private static final String PROPERTY = "java.io.tmpdir";
  private static final String PREFIX = "airguide-tmp-";
  private static final String LOCK = "owner.lock";

  /** Felix's files, SQLite's library and a small store. */
  private static final long LEAST_ROOM = 4 << 20;

  final Path path;

  private final String systemFolder = System.getProperty(PROPERTY);
  private final FileChannel lock;

  public RunTempFolder() throws IOException {
    try {
      path = Files.createTempDirectory(parent(Paths.get(systemFolder).toAbsolutePath()), PREFIX);
      // It gets its name once it is held, or another run could find it free.
      Path unnamed = path.resolve(LOCK + ".new");
      lock = FileChannel.open(unnamed, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      lock.tryLock();
      Files.move(unnamed, path.resolve(LOCK));
    } catch (IOException e) {
      throw new IOException("cannot write in the temporary folder " + systemFolder, e);
    }
    System.setProperty(PROPERTY, path.toString());
  }

  @Override
  public void close() throws IOException {
    System.setProperty(PROPERTY, systemFolder);
    try (FileChannel held = lock) {
      delete(path);
    }
  }

  /** A disk that is full or read-only must not keep a stored guide from being read. */
  private static Path parent(Path wanted) {
    sweep(wanted);
    Path memory = Paths.get("/dev/shm");
    if (Files.isDirectory(wanted) && !hasRoom(wanted) && hasRoom(memory)) {
      sweep(memory);
      return memory;
    }
    return wanted;
  }

  private static boolean hasRoom(Path folder) {
    return Files.isWritable(folder) && folder.toFile().getUsableSpace() >= LEAST_ROOM;
  }

  private static void sweep(Path parent) {
    File[] others = parent.toFile().listFiles((folder, name) -> name.startsWith(PREFIX));
    for (File other : others == null ? new File[0] : others) {
      Path folder = other.toPath();
      try {
        // In a shared folder, another user's could be changed into a link meanwhile.
        if (Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
            && isOwn(Files.getOwner(folder).getName())) {
          try (FileChannel theirs =
              FileChannel.open(folder.resolve(LOCK), StandardOpenOption.WRITE)) {
            if (theirs.tryLock() != null) {
              delete(folder);
            }
          }
        }
      } catch (IOException | OverlappingFileLockException | DirectoryIteratorException e) {
        // It is in use, or another run is deleting it.
      }
    }
  }

  /** A user who has no name, as in many containers, is "?" to Java and a number to its files. */
  private static boolean isOwn(String owner) {
    String user = System.getProperty("user.name");
    return owner.equals(user) || ("?".equals(user) && owner.matches("\\d+"));
  }

  /** The lock goes last, so that what a kill leaves of this is swept too. */
  private static void delete(Path folder) throws IOException {
    File[] children = folder.toFile().listFiles((parent, name) -> !name.equals(LOCK));
    for (File child : children == null ? new File[0] : children) {
      LauncherFiles.delete(child.toPath());
    }
    LauncherFiles.delete(folder);
  }
}
