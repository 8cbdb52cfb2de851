package org.airguide.api.format;

import java.io.IOException;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ConsumerType;

/** A format at work. Every method is called on the receiver's worker. */
@ConsumerType
public interface FormatReception extends Subscription {
  /** Receives the guide that starts at a session, if it is of this format. */
  default Subscription follow(EntryPoint entryPoint) {
    return () -> {};
  }

  /**
   * Receives the guide at an entry point that has a URL, if it is of this format. Where the entry
   * point names no format, an answer in another one is no fault and leaves nothing awaited.
   */
  default Subscription followWeb(EntryPoint entryPoint) {
    return () -> {};
  }

  /** Counts what recordings hold of an entry point to its origin, and opens nothing. */
  default Subscription attribute(EntryPoint entryPoint) {
    return () -> {};
  }

  /** Tells that time has passed, so that other groups may have become of interest. */
  default void tick() {}

  /** Does as {@link GuideControl#refresh} says. */
  default void refresh(String origin) {}

  /** Does as {@link GuideControl#expect} says, if the origin is of this format. */
  default void expect(Key fragment, long version) throws IOException {}

  /** Does as {@link GuideControl#apply} says, if the object is of this format. */
  default void apply(String origin, String source, byte[] object) throws IOException {}
}
