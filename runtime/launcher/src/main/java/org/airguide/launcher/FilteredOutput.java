package org.airguide.launcher;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;

/** A standard stream, less the chatter that the Configurator has no setting to turn off. */
final class FilteredOutput extends PrintStream {
  private FilteredOutput(PrintStream stream) {
    super(stream, true);
  }

  static void install() {
    System.setOut(new FilteredOutput(System.out));
    System.setErr(new FilteredOutput(System.err));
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
