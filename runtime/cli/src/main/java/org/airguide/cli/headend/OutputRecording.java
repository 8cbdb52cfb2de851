package org.airguide.cli.headend;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.airguide.api.bearer.Transmission;
import org.airguide.api.headend.Transmitter;
import org.airguide.base.io.FileReplacement;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.jspecify.annotations.Nullable;

/** A recording that a command writes. It takes its name only once it is whole. */
public final class OutputRecording implements Closeable {
  private final Path file;

  /** None for a named pipe or a device, which is written as it is. */
  private final @Nullable FileReplacement next;

  public OutputRecording(Invocation invocation, Path file) throws CommandFailure, IOException {
    invocation.refuseToOverwrite(file);
    this.file = file;
    this.next = Files.exists(file) && !Files.isRegularFile(file) ? null : new FileReplacement(file);
  }

  /** Opens it, unless it has been given up. */
  public synchronized Transmission open(Transmitter transmitter) throws IOException {
    if (next != null && !Files.exists(next.part())) {
      throw new InterruptedIOException("interrupted");
    }
    return transmitter.open((next == null ? file : next.part()).toString());
  }

  /** Puts it in place. The transmission must have been closed. */
  public void commit() throws IOException {
    if (next != null) {
      next.commit();
    }
  }

  @Override
  public void close() throws IOException {
    if (next != null) {
      synchronized (this) {
        next.close();
      }
    }
  }
}
