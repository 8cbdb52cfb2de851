package org.airguide.base.xml;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Lends a reader to any thread, since one costs more to make than a fragment does to read. */
public final class SpareXmlReader {
  /** What is done with the reader. */
  public interface Reading<T> {
    T with(XmlReader reader) throws IOException;
  }

  private final AtomicReference<@Nullable XmlReader> spare = new AtomicReference<>();

  public <T> T lend(Reading<T> reading) throws IOException {
    XmlReader kept = spare.getAndSet(null);
    XmlReader reader = kept != null ? kept : new XmlReader();
    try {
      return reading.with(reader);
    } finally {
      spare.set(reader);
    }
  }
}
