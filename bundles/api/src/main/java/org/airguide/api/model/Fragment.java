package org.airguide.api.model;

import java.util.Set;
import org.osgi.annotation.versioning.ProviderType;

/** One versioned piece of a guide. */
@ProviderType
public interface Fragment {
  Key key();

  long version();

  /** When it belongs to the guide, by its own word or its declaration's. Its end counts. */
  Span validity();

  /** Whether an update was missed, so that this is known to be out of date. */
  boolean isStale();

  Element element();

  /** The ids of the fragments that it names, apart from listed content and a content's services. */
  Set<String> references();
}
