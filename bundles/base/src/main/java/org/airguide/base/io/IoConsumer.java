package org.airguide.base.io;

import java.io.IOException;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Takes a value, and may fail as input or output does. */
public interface IoConsumer<T> {
  void accept(T value) throws IOException;

  /**
   * Acts on all that a source shows to a visitor, which cannot throw. A failure ends the visit, and
   * is thrown after it.
   */
  static <T> void forEach(Consumer<Predicate<T>> source, IoConsumer<T> action) throws IOException {
    IOException[] failure = new IOException[1];
    source.accept(
        value -> {
          try {
            action.accept(value);
            return true;
          } catch (IOException e) {
            failure[0] = e;
            return false;
          }
        });
    if (failure[0] != null) {
      throw failure[0];
    }
  }
}
