package org.airguide.base.io;

import java.io.IOException;

/** Gives a result for a value, and may fail as input or output does. */
public interface IoFunction<T, R> {
  R apply(T value) throws IOException;
}
