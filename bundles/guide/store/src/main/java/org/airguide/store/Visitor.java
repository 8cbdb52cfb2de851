package org.airguide.store;

import java.io.IOException;

/** Takes values until it returns false. It serves as a test of a value too. */
public interface Visitor<T> {
  boolean visit(T value) throws IOException;
}
