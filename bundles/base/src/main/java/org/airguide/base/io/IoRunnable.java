package org.airguide.base.io;

import java.io.IOException;

/** Work that may fail as input or output does. */
public interface IoRunnable {
  void run() throws IOException;
}
