package org.airguide.launcher;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/**
 * A standard stream, less the chatter that the Configurator and Felix HTTP have no setting to turn
 * off.
 */
final class FilteredOutput extends PrintStream {
  FilteredOutput(PrintStream stream) {
    super(stream, true);
  }

  @Override
  public void println(@Nullable String line) {
    if (line == null
        || !line.matches("(?s)(\\[DEBUG\\] |\\[INFO\\] |\\[WARN\\] Jetty not started).*")
        || Boolean.getBoolean("airguide.debug")) {
      super.println(line);
    }
  }
}
