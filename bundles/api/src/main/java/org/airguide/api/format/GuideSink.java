package org.airguide.api.format;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.delivery.EntryPoint;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Takes what a format reads. Apart from {@link #isSeen}, it is for the receiver's worker alone. An
 * {@link IOException} from it means that the store failed, and has been reported.
 */
@ProviderType
public interface GuideSink {
  /** Changes that belong together. */
  interface Work {
    void run(GuideTransaction transaction) throws IOException;
  }

  /** Applies all of the work or, if it throws, none. Readers see it after the next commit. */
  void atomically(Work work) throws IOException;

  /** Makes the work so far durable and visible. Long runs of work are also committed unasked. */
  void commit() throws IOException;

  /** The origin for what is overheard at a place that no entry point or descriptor accounts for. */
  String originAt(String place);

  /** The time of day, unless it is unknown. */
  Optional<Instant> now();

  /** Whether an object with this fingerprint has been applied. It never blocks. */
  boolean isSeen(long fingerprint);

  /** Tells how many descriptors are announced but not yet read, over all origins of this format. */
  void awaiting(int descriptors);

  /**
   * Tells that the signalling of this format has been heard at a session that it follows. Until
   * some format has said so, the guide is not complete.
   */
  void answered(EntryPoint entryPoint);

  /** Tells that an object of an origin has been heard, even a repeat. */
  OriginRecency heard(String origin) throws IOException;

  /**
   * Tells which origins a place carries now, where that is not up to an entry point. Others that
   * were heard there are out of reach. An empty set says nothing.
   */
  void carries(String place, Set<String> origins) throws IOException;
}
