package org.airguide.cli.analysis;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicLong;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Terminal;
import org.jspecify.annotations.Nullable;

/** Saves and lists each object as it arrives. */
final class FileSaver implements ObjectListener {
  private final OutputFolder folder;
  private final Terminal terminal;
  private final AtomicLong saved = new AtomicLong();
  private volatile @Nullable IOException failure;

  private final boolean savesTables;

  FileSaver(OutputFolder folder, Terminal terminal, boolean savesTables) {
    this.savesTables = savesTables;
    this.folder = folder;
    this.terminal = terminal;
  }

  long saved() {
    return saved.get();
  }

  boolean hasFailed() {
    return failure != null;
  }

  void throwFailure() throws IOException {
    IOException first = failure;
    if (first != null) {
      throw first;
    }
  }

  @Override
  public boolean wants(ObjectAddress object) {
    return !hasFailed();
  }

  @Override
  public void received(ReceivedObject object) {
    if (hasFailed()) {
      return;
    }
    Path path;
    try {
      path = folder.save(object);
    } catch (IOException e) {
      failure =
          new IOException("cannot save " + object.address() + ": " + CommandFailure.describe(e), e);
      return;
    }
    list(object, path, saved.incrementAndGet() == 1);
    terminal.progress(saved + " saved");
  }

  @Override
  public void fileTable(ReceivedObject table, int instanceId) {
    if (savesTables) {
      received(table);
    }
  }

  @Override
  public void progressed(ObjectAddress object, long received, long total) {
    String amount =
        total > 0 ? 100 * received / total + "% of " + total + " bytes" : received + " bytes";
    terminal.progress(saved + " saved; " + amount + " of " + object.entry());
  }

  private void list(ReceivedObject object, Path path, boolean first) {
    ObjectAddress address = object.address();
    try {
      if (first) {
        terminal.row("source", "tsi", "toi", "length", "content_location", "path");
      }
      terminal.row(
          address.session().map(session -> session.flow().toString()).orElse(address.place()),
          address.session().map(session -> Long.toString(session.tsi().orElse(0))).orElse(""),
          address.session().isPresent() ? address.entry().toi() : "",
          object.length(),
          address.entry().location().orElse(""),
          path);
    } catch (IOException e) {
      // The files are the result, so they are still saved when no one reads the list.
      if (!terminal.isPipeClosed()) {
        failure = e;
      }
    }
  }
}
