package org.airguide.api.model;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.annotation.versioning.ProviderType;

/** A channel, or another bundle of content. */
@ProviderType
public interface Service extends Described {
  /** What a service carries. */
  enum Type {
    UNSPECIFIED,
    TV,
    RADIO,
    RIGHTS_ISSUER,
    CACHECAST,
    FILE_DOWNLOAD,
    SOFTWARE_MANAGEMENT,
    NOTIFICATION,
    SERVICE_GUIDE,
    TERMINAL_PROVISIONING,
    AUXILIARY_DATA,
    STREAMING_ON_DEMAND,
    DOWNLOAD_ON_DEMAND,
    SMARTCARD_PROVISIONING,
    APPLICATION,
    OTHER
  }

  /** How a service of another guide compares with this one. */
  enum Likeness {
    IDENTICAL,
    /** The same, but for its language, subtitles or camera. */
    VARIATION,
    ASSOCIATED,
    UNSPECIFIED
  }

  Set<Type> types();

  /** The channel number, such as {@code 12} or {@code 7.1}. */
  Optional<String> channel();

  /** What to tell the viewer, if the guide says. An {@link Access} has the facts. */
  Optional<Boolean> isScrambled();

  /** Whether its flag or its type says that viewers should not see it. A service list may too. */
  boolean isHidden();

  /** Whether it costs nothing, if the guide says. */
  default Optional<Boolean> isFree() {
    return Optional.empty();
  }

  /** The accesses that it names. Others may name it instead. */
  default List<String> accessIds() {
    return Collections.emptyList();
  }

  /** The services of other guides to fall back on when this one is out of reach. */
  default Map<Key, Likeness> counterparts() {
    return Collections.emptyMap();
  }
}
