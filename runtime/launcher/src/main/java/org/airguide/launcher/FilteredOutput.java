package org.airguide.launcher;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/** A standard stream, less the chatter that the Configurator has no setting to turn off. */
final class FilteredOutput extends PrintStream {
  FilteredOutput(PrintStream stream) {
    super(stream, true);
  }

  @Override
  public void println(@Nullable String line) {
    if (line == null
        || !line.matches("(?s)(\\[DEBUG\\] |\\[INFO\\] ).*")
        || Boolean.getBoolean("airguide.debug")) {
      super.println(line);
    }
  }
}
