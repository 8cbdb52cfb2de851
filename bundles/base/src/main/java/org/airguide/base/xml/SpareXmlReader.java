package org.airguide.base.xml;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicReference;
import org.airguide.base.io.IoFunction;
import org.jspecify.annotations.Nullable;

/** Lends a reader to any thread, since one costs more to make than a fragment does to read. */
public final class SpareXmlReader {

  private final AtomicReference<@Nullable XmlReader> spare = new AtomicReference<>();

  public <T> T lend(IoFunction<XmlReader, T> reading) throws IOException {
    XmlReader kept = spare.getAndSet(null);
    XmlReader reader = kept != null ? kept : new XmlReader();
    try {
      return reading.apply(reader);
    } finally {
      spare.set(reader);
    }
  }
}
