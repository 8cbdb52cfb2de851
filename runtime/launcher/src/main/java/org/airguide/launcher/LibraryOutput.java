package org.airguide.launcher;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/** A standard stream, less the debugging lines that the Configurator has no setting to turn off. */
final class LibraryOutput extends PrintStream {
  LibraryOutput(PrintStream stream) {
    super(stream, true);
  }

  @Override
  public void println(@Nullable String line) {
    if (line == null || !line.startsWith("[DEBUG] ") || Boolean.getBoolean("airguide.debug")) {
      super.println(line);
    }
  }
}
