package org.airguide.launcher;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/**
 * Stands in for standard output, which belongs to results. What libraries print goes to standard
 * error, less the debugging lines that the Configurator has no setting to turn off.
 */
final class LibraryOutput extends PrintStream {
  LibraryOutput() {
    super(System.err, true);
  }

  @Override
  public void println(@Nullable String line) {
    if (line == null || !line.startsWith("[DEBUG] ") || Boolean.getBoolean("airguide.debug")) {
      super.println(line);
    }
  }
}
