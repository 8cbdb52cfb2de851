package org.airguide.dvbh.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.ts.DvrOverrunRetry;

/**
 * Reads a device, a named pipe or a file. A channel is used because closing one ends a read that
 * waits.
 */
class StreamTuner implements Tuner {
  private static final int TYPE_BITS = 0xF000;
  private static final int NAMED_PIPE = 0x1000;

  final FileChannel channel;
  private final DvrOverrunRetry retry = new DvrOverrunRetry();

  StreamTuner(Path path) throws IOException {
    if (!Files.isReadable(path) || Files.isDirectory(path)) {
      throw new IOException(path + (Files.exists(path) ? " cannot be read" : " does not exist"));
    }
    // Opened for writing too, a pipe neither waits for its writer nor ends when that leaves.
    channel =
        isPipe(path)
            ? FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE)
            : FileChannel.open(path);
  }

  @Override
  public int read(byte[] into) throws IOException {
    return retry.read(() -> channel.read(ByteBuffer.wrap(into)));
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private static boolean isPipe(Path path) throws IOException {
    return path.getFileSystem().supportedFileAttributeViews().contains("unix")
        && ((Integer) Files.getAttribute(path, "unix:mode") & TYPE_BITS) == NAMED_PIPE;
  }
}
