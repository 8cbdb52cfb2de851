package org.airguide.api.model;

import java.util.Optional;
import org.osgi.annotation.versioning.ProviderType;

/** A text, picture or clip that stands for something else. */
@ProviderType
public interface Preview extends Fragment {
  /** When to show it. */
  enum Usage {
    UNSPECIFIED,
    /** While zapping. */
    SWITCHING,
    /** As the icon in a list. */
    BROWSING,
    /** As a trailer. */
    PREVIEW,
    /** In place of a service that the viewer has no rights to. */
    BARKER,
    /** In place of a service that is blacked out here. */
    BLACKOUT
  }

  Texts texts();

  Optional<String> pictureUri();

  /** A copy of the picture that it holds itself. */
  Optional<byte[]> picture();

  Optional<String> videoUri();

  Optional<String> audioUri();

  /** The {@link Access} of a preview stream. */
  Optional<String> accessId();
}
