package org.airguide.update.tuf;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.ByteWriter;

/**
 * A copy of a repository. Nothing that it gives is trusted. Paths are from the repository's top.
 */
public interface RepositorySource {
  /** Takes the bytes of one file. */
  interface Sink {
    /** How many bytes it has already. */
    long offset() throws IOException;

    /** Takes the file from byte {@code from}, which is 0 or the offset, to its end. */
    void take(InputStream in, long from) throws IOException;
  }

  /**
   * Gives a file to a sink, and tells whether the repository has it.
   *
   * @throws NotYetAvailableException if that is not known yet. The source may then give the file to
   *     the sink later, on another thread.
   */
  boolean fetch(String path, Sink sink) throws IOException;

  /** A small file, whole. */
  default Optional<byte[]> read(String path) throws IOException {
    ByteWriter bytes = new ByteWriter();
    boolean found =
        fetch(
            path,
            new Sink() {
              @Override
              public long offset() {
                return 0;
              }

              @Override
              public void take(InputStream in, long from) throws IOException {
                bytes.bytes(BoundedStreams.readUpTo(in, CanonicalJson.MAX_BYTES + 1));
              }
            });
    if (bytes.size() > CanonicalJson.MAX_BYTES) {
      throw new UpdateRefusedException(
          UpdateFinding.ENDLESS,
          path + " goes on past the limit of " + CanonicalJson.MAX_BYTES + " bytes");
    }
    return found ? Optional.of(bytes.toByteArray()) : Optional.empty();
  }

  /** A small file that must be there. */
  default byte[] require(String path) throws IOException {
    return read(path).orElseThrow(() -> missing(path));
  }

  static UpdateRefusedException missing(String path) {
    return new UpdateRefusedException(UpdateFinding.UNAVAILABLE, path + " is missing");
  }

  /** A repository in a folder. */
  static RepositorySource in(Path folder) {
    return (path, sink) -> {
      if (!Files.isRegularFile(folder.resolve(path))) {
        return false;
      }
      try (InputStream in = Files.newInputStream(folder.resolve(path))) {
        sink.take(in, 0);
      }
      return true;
    };
  }
}
