package org.airguide.api.model;

import java.util.List;
import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** Terms of use, in one language, to show before playing or buying. */
@ProviderType
public interface Terms {
  /** The same in every language. */
  String id();

  boolean needsConsent();

  /** The mobile country codes where they apply; none means everywhere. */
  List<String> countries();

  String language();

  /** Empty where a preview holds them. */
  String text();

  Optional<String> previewId();
}
