package org.airguide.api.guide;

import java.util.Set;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ProviderType;

/** The service that prompts the guide's reception. Any thread may call it, and it never blocks. */
@ProviderType
public interface GuideControl {
  /** The origins that an entry point leads to now, as opposed to those that are only kept. */
  Set<String> followedOrigins();

  /**
   * Reads an origin's descriptors again, and asks its servers soon, however fresh it seems.
   *
   * @param origin empty for all
   */
  void refresh(String origin);

  /**
   * Tells that a version of a fragment exists. An older one is stale until that arrives, by
   * broadcast or from the origin's servers. An empty origin stands for the only one.
   */
  void expect(Key fragment, long version);

  /**
   * Applies a descriptor, a unit or a fragment as if it had been broadcast.
   *
   * @param origin empty for the only one
   * @param source where it came from, for findings
   */
  void apply(String origin, String source, byte[] object);

  /** Deletes all that is kept of an origin. If that is on air, it is received anew. */
  void forget(String origin);
}
