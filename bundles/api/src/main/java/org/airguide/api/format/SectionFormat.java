package org.airguide.api.format;

import java.io.IOException;
import org.airguide.api.inspect.TreeSink;
import org.osgi.annotation.versioning.ConsumerType;

/**
 * Reads the sections of transport streams, such as a guide that is sent in tables. Register one as
 * a service, and the port shows it each stream, live or recorded.
 */
@ConsumerType
public interface SectionFormat {
  /** Starts on one multiplex. A tuner that is moved to another starts anew. */
  SectionReader open(SectionSource source);

  /**
   * Tells that a frequency has no signal while others have. It takes the {@link
   * SectionSource#name}.
   */
  default void vacant(String source) {}

  /**
   * Shows what a whole section holds, if its table is of this format.
   *
   * @throws IOException if the sink fails, or as a {@code MalformedException}
   */
  default void describe(byte[] section, TreeSink out) throws IOException {}
}
