package org.airguide.base.io;

import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Writes files so that a power cut leaves the old content or the new. */
public final class DurableFiles {
  /** Writes a file's content, and leaves the stream open. */
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private DurableFiles() {}

  /** Whether a failure to write in a folder is for want of room. Java has no exception for that. */
  public static boolean isFull(Path folder) {
    return folder.toFile().getTotalSpace() > 0 && folder.toFile().getUsableSpace() < 1 << 16;
  }

  /**
   * Returns once the new content is on disk. It makes the folder, and a {@code .part} beside the
   * file.
   */
  public static void replace(Path file, Content content) throws IOException {
    Path folder = Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
    Path part = folder.resolve(file.getFileName() + ".part");
    try {
      try (java.io.FileOutputStream raw = new java.io.FileOutputStream(part.toFile())) {
        OutputStream out = new BufferedOutputStream(raw);
        content.writeTo(out);
        out.flush();
        raw.getFD().sync();
      }
      Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(part);
    }
    syncFolder(folder);
  }

  /** The same for a user's file, as a {@link FileReplacement}. */
  public static void replaceShared(Path name, Content content) throws IOException {
    try (FileReplacement next = FileReplacement.withFolder(name)) {
      next.write(content);
      next.commit();
    }
  }

  /** Deletes a file or a folder with all in it, if it is there. No link is followed. */
  public static void deleteTree(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      try (DirectoryStream<Path> children = Files.newDirectoryStream(path)) {
        for (Path child : children) {
          deleteTree(child);
        }
      }
    }
    Files.deleteIfExists(path);
  }

  /** Returns once the names in a folder are on disk. */
  public static void syncFolder(Path folder) throws IOException {
    try (FileChannel entries = FileChannel.open(folder, StandardOpenOption.READ)) {
      entries.force(true);
    } catch (AccessDeniedException e) {
      // Windows cannot open a folder.
    }
  }
}
