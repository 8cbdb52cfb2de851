package org.airguide.base.io;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermission;
import java.util.EnumSet;
import java.util.Set;
import java.util.UUID;

/**
 * The next content of a user's file, which other programs may be reading. It is written beside the
 * file, and takes its place only on {@link #commit}. It follows a link, keeps the file's
 * permissions, and lets several writers race. One thread may close it while another writes.
 */
public final class FileReplacement implements Closeable {
  private final Path file;
  private final Path folder;
  private final Path part;

  /** Makes an empty part. The file's folder must be there. */
  public FileReplacement(Path name) throws IOException {
    file = Files.exists(name) ? name.toRealPath() : name;
    folder = requireNonNull(file.toAbsolutePath().getParent());
    if (!Files.isDirectory(folder)) {
      throw new NoSuchFileException(name.toString());
    }
    try {
      part = Files.createFile(folder.resolve(".airguide-" + UUID.randomUUID() + ".part"));
    } catch (AccessDeniedException e) {
      throw (IOException) new AccessDeniedException(name.toString()).initCause(e);
    }
    if (Files.exists(file)
        && Files.getFileAttributeView(file, PosixFileAttributeView.class) != null) {
      Set<PosixFilePermission> whileWriting = EnumSet.of(PosixFilePermission.OWNER_WRITE);
      whileWriting.addAll(Files.getPosixFilePermissions(file));
      Files.setPosixFilePermissions(part, whileWriting);
    }
  }

  /** As the constructor, but it makes the file's folder if need be. */
  public static FileReplacement withFolder(Path name) throws IOException {
    Path folder = requireNonNull(name.toAbsolutePath().getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    return new FileReplacement(name);
  }

  /** Where to write, for a writer that opens a file itself. */
  public Path part() {
    return part;
  }

  /** Writes the part. */
  public void write(DurableFiles.Content content) throws IOException {
    try (OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(part, StandardOpenOption.WRITE))) {
      content.writeTo(out);
    }
  }

  /** Puts the part in the file's place, and returns once that is on disk. */
  public void commit() throws IOException {
    try (FileChannel written = FileChannel.open(part, StandardOpenOption.WRITE)) {
      written.force(true);
    }
    if (Files.exists(file)
        && Files.getFileAttributeView(file, PosixFileAttributeView.class) != null) {
      Files.setPosixFilePermissions(part, Files.getPosixFilePermissions(file));
    }
    Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
    DurableFiles.syncFolder(folder);
  }

  /** Deletes the part, unless it was committed. */
  @Override
  public void close() throws IOException {
    Files.deleteIfExists(part);
  }
}
