package org.airguide.cli;

import java.io.IOException;

/**
 * One command. picocli fills in its options, and {@link CommandRunner} turns its failures into a
 * line.
 */
public interface CliCommand {
  /** Does the job. To return is to exit with status 0. */
  void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException;

  /** Whether it works with bundles. Otherwise it can do without a framework, and start sooner. */
  default boolean needsFramework() {
    return false;
  }
}
