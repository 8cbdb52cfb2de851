package org.airguide.store;

import java.io.InputStream;
import org.sqlite.util.LibraryLoaderUtil;
import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.base.io.TemporaryFolder;
import org.sqlite.SQLiteJDBCLoader;

/**
 * Loads SQLite's native library, which must first be unpacked into a file. That file is
 * deleted at once, so that no kill leaves it behind.
 */
final class SqliteLibrary {
  private static final String PROPERTY = "org.sqlite.tmpdir";
  private static final String LIBRARY_PATH = "org.sqlite.lib.path";
  private static final long ROOM = 2 << 20;

  private static boolean loaded;

  private SqliteLibrary() {}

  /** Takes the first folder that has room, and is not mounted {@code noexec}. */
  static synchronized void load() throws IOException {
    if (loaded || System.getProperty(LIBRARY_PATH) != null) {
      return;
    }
    List<String> folders =
        Stream.of(
                System.getProperty(PROPERTY),
                System.getProperty("java.io.tmpdir"),
                System.getenv("XDG_RUNTIME_DIR"),
                "/dev/shm",
                "/var/tmp",
                System.getProperty("user.home"))
            .filter(Objects::nonNull)
            .collect(Collectors.toList());
    for (String folder : folders) {
      if (Files.isWritable(Paths.get(folder)) && new File(folder).getUsableSpace() >= ROOM) {
        try (TemporaryFolder unpacked = new TemporaryFolder(Paths.get(folder))) {
          if (allowsPrograms(unpacked.path())) {
            loadFrom(unpacked.path());
            loaded = true;
          }
        } catch (FileSystemException e) {
          // The folder is of no use after all, or its system keeps a library that is in use.
        }
      }
      if (loaded) {
        return;
      }
    }
    throw new IOException(
        "SQLite's library needs a writable folder that is not mounted noexec, and none of "
            + folders
            + " is one; name one with -D"
            + PROPERTY);
  }

  private static boolean allowsPrograms(Path folder) throws IOException {
    Path probe = Files.createFile(folder.resolve("probe"));
    return probe.toFile().setExecutable(true) && Files.isExecutable(probe);
  }

  /** The driver could unpack it too, but would then compare the copy byte by byte. */
  private static void loadFrom(Path folder) throws IOException {
    String name = LibraryLoaderUtil.getNativeLibName();
    try (InputStream in =
        SQLiteJDBCLoader.class.getResourceAsStream(
            LibraryLoaderUtil.getNativeLibResourcePath() + "/" + name)) {
      // With none for this platform, the driver looks in java.library.path.
      if (in != null) {
        Files.copy(in, folder.resolve(name));
      }
    }
    Object chosen = System.getProperties().put(PROPERTY, folder.toString());
    System.setProperty(LIBRARY_PATH, folder.toString());
    try {
      // Unlike a connection, this remembers no failure.
      SQLiteJDBCLoader.initialize();
    } catch (Exception e) {
      throw new IOException("SQLite's library cannot be loaded: " + e.getMessage(), e);
    } finally {
      System.clearProperty(LIBRARY_PATH);
      System.getProperties().compute(PROPERTY, (any, ours) -> chosen);
    }
  }
}
