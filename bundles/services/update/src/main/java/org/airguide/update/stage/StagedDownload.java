package org.airguide.update.stage;

import java.io.EOFException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.airguide.update.tuf.RepositorySource;
import org.airguide.update.tuf.TargetFile;

/**
 * One file on its way into a staged folder. It has its name only once it is verified and on disk.
 */
final class StagedDownload implements RepositorySource.Sink {
  final TargetFile target;
  final Path part;
  private final Path file;
  private boolean done;
  private boolean abandoned;

  StagedDownload(TargetFile target, Path file) {
    this.target = target;
    this.file = file;
    this.part =
        file.resolveSibling(file.getFileName() + "." + target.sha256.substring(0, 16) + ".part");
  }

  synchronized boolean isDone() {
    return done;
  }

  /** Ignores whatever a carousel brings from now on. */
  synchronized void abandon() {
    abandoned = true;
  }

  /** Takes a verified file of the unit's, as a second name for it if the file system allows. */
  synchronized void adopt(Path duplicate) throws IOException {
    try {
      Files.createLink(file, duplicate.toRealPath());
      Files.deleteIfExists(part);
      done = true;
    } catch (FileSystemException | UnsupportedOperationException elsewhere) {
      try (InputStream in = Files.newInputStream(duplicate)) {
        take(in, 0);
      }
    }
  }

  /** A part that lacks nothing is fetched anew, as no server gives a range of no bytes. */
  @Override
  public synchronized long offset() throws IOException {
    return Files.exists(part) && Files.size(part) < target.length ? Files.size(part) : 0;
  }

  @Override
  public synchronized void take(InputStream in, long from) throws IOException {
    if (done || abandoned) {
      return;
    }
    long length = from;
    try (FileOutputStream out = new FileOutputStream(part.toFile(), from > 0)) {
      byte[] chunk = new byte[1 << 16];
      for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
        length += count;
        if (length > target.length) {
          break;
        } else if (Thread.currentThread().isInterrupted()) {
          throw new InterruptedIOException("the download was stopped");
        }
        out.write(chunk, 0, count);
      }
      out.getFD().sync();
    }
    if (length < target.length && length > from) {
      throw new EOFException(
          target.location + " ends after " + length + " of its " + target.length + " bytes");
    } else if (length > target.length || !target.isIn(part)) {
      Files.delete(part);
      throw target.mismatch(length);
    }
    Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
    done = true;
  }
}
