package org.airguide.api.model;

import java.util.Map;
import org.osgi.annotation.versioning.ProviderType;

/** Something that may name previews. */
@ProviderType
public interface Previewed {
  /** The id of the {@link Preview} for each use. */
  Map<Preview.Usage, String> previewIds();
}
