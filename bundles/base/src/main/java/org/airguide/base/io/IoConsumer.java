package org.airguide.base.io;

import java.io.IOException;

/** Takes a value, and may fail as input or output does. */
public interface IoConsumer<T> {
  void accept(T value) throws IOException;
}
