package org.airguide.oneshot;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalInt;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.CommandRunner;
import org.airguide.cli.Terminal;
import org.airguide.launcher.Boot;

/**
 * The main class of {@code oneshot.jar}, whose class path is the workstation's bundles. It hands a
 * command to the launcher only if the command needs a framework.
 */
public final class OneShot {
  private OneShot() {}

  public static void main(String[] arguments) throws ReflectiveOperationException {
    Terminal terminal = Terminal.standard();
    try {
      OptionalInt status = arguments.length == 0 ? OptionalInt.empty() : run(terminal, arguments);
      System.exit(status.isPresent() ? status.getAsInt() : Boot.runApart(arguments));
    } catch (IOException e) {
      terminal.say("airguide: " + CommandFailure.describe(e));
      System.exit(2);
    }
  }

  /** Gives the exit status, or none if it takes a framework. */
  static OptionalInt run(Terminal terminal, String... arguments) throws IOException {
    try (PlainHost host = new PlainHost(Boot.ownFolder())) {
      return new CommandRunner(host, terminal).run(arguments);
    }
  }
}
