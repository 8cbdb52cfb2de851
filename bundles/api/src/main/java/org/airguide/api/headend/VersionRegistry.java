package org.airguide.api.headend;

import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What the head-end remembers from edition to edition, and across restarts. It is saved before
 * anything is sent, and an edition that fails changes nothing. A key that no edition has used for
 * 30 days is forgotten.
 */
@ProviderType
public interface VersionRegistry {
  /** A thing's place in its series. */
  @ProviderType
  interface Stamp {
    /** From 1, in order of first appearance. No other key of the series ever has it. */
    long number();

    /** 32 bits that wrap. A format with fewer takes the low ones. */
    long version();

    /** When it got this version. */
    Instant changed();
  }

  /**
   * Gives a thing its number and version. The version of a new thing is the clock's, so that it is
   * newer than any sent before, and it rises by one in each edition whose content differs. Within
   * an edition, the first call for a key counts.
   *
   * @param series such as {@code fragment} or {@code container}
   */
  default Stamp stamp(String series, String key, byte[] content) {
    return stamp(series, key, content, OptionalLong.empty());
  }

  /** The same, for a thing whose author gave a version. That is used unless it would be no rise. */
  Stamp stamp(String series, String key, byte[] content, OptionalLong given);

  /** Keeps a stamped thing's bytes for the next edition, and gives those that the last one kept. */
  Optional<byte[]> exchange(String series, String key, byte[] bytes);
}
