package org.airguide.cli;

import java.io.IOException;

/** One command. picocli fills in its options, and {@link Frame} turns its failures into a line. */
interface Action {
  /** Does the job. To return is to exit with status 0. */
  void run(Invocation invocation) throws Failure, IOException, InterruptedException;
}
