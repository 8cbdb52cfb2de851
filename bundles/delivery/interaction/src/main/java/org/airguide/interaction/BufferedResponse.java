package org.airguide.interaction;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.BulkInputStream;
import org.airguide.base.bytes.Compression;
import org.jspecify.annotations.Nullable;

/** An answer that has arrived whole. A long one waits, as it was sent, in a file with no name. */
final class BufferedResponse implements Response {
  private static final int IN_MEMORY = 128 * 1024;

  private final StreamedResponse response;
  private final byte[] start;
  private final List<InputStream> streams = new ArrayList<>();
  private @Nullable FileChannel rest;

  private BufferedResponse(StreamedResponse response, byte[] start) {
    this.response = response;
    this.start = start;
  }

  static BufferedResponse of(StreamedResponse response, Optional<Path> folder) throws IOException {
    InputStream in = response.asSent();
    BufferedResponse bufferedResponse =
        new BufferedResponse(response, BoundedStreams.readUpTo(in, IN_MEMORY));
    try {
      if (bufferedResponse.start.length == IN_MEMORY) {
        bufferedResponse.spool(in, folder);
      }
      if (response.isGzipped()) {
        bufferedResponse.checkEncoding();
      }
      return bufferedResponse;
    } catch (IOException | RuntimeException e) {
      bufferedResponse.close();
      throw e;
    }
  }

  @Override
  public int status() {
    return response.status();
  }

  @Override
  public Optional<String> header(String name) {
    return response.header(name);
  }

  @Override
  public WebAddress address() {
    return response.address();
  }

  @Override
  public synchronized InputStream body() throws IOException {
    InputStream body = response.decoded(asSent());
    streams.add(body);
    return body;
  }

  @Override
  public synchronized void close() {
    try {
      for (InputStream stream : streams) {
        stream.close();
      }
      if (rest != null) {
        rest.close();
      }
    } catch (IOException e) {
      // Nothing in it is of use any longer.
    }
  }

  private void spool(InputStream in, Optional<Path> folder) throws IOException {
    Path file =
        folder.isPresent()
            ? Files.createTempFile(Files.createDirectories(folder.get()), "airguide-", ".part")
            : Files.createTempFile("airguide-", ".part");
    rest =
        FileChannel.open(
            file,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    BoundedStreams.copy(in, java.nio.channels.Channels.newOutputStream(rest));
  }

  private void checkEncoding() throws IOException {
    try (InputStream in = Compression.GZIP.inflate(asSent())) {
      byte[] chunk = new byte[8192];
      long total = 0;
      for (int read = in.read(chunk); read >= 0; read = in.read(chunk)) {
        total += read;
        response.checkLimit(total);
      }
    }
  }

  private InputStream asSent() {
    return new BulkInputStream() {
      private long at;

      @Override
      public int read(byte[] into, int offset, int length) throws IOException {
        int read;
        if (at < start.length) {
          read = Math.min(length, start.length - (int) at);
          System.arraycopy(start, (int) at, into, offset, read);
        } else {
          read =
              rest == null
                  ? -1
                  : rest.read(ByteBuffer.wrap(into, offset, length), at - start.length);
        }
        at += Math.max(read, 0);
        return read;
      }
    };
  }
}
