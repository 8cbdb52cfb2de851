package org.airguide.api.notification;

import org.airguide.api.model.Texts;
import org.osgi.annotation.versioning.ProviderType;

/** A file that a message names. {@link Notifications#open} gives its bytes once they are here. */
@ProviderType
public interface Attachment {
  /** Its name, as sent. It is not a safe path. */
  String uri();

  /** Such as {@code image/png}, as the sender says, or empty. */
  String mediaType();

  /**
   * Its use: {@code picture}, {@code video}, {@code audio} or {@code file}, or ATSC's name for it,
   * such as {@code AEAtextAudio}.
   */
  String role();

  /** Its language tag, or empty. */
  String language();

  Texts descriptions();
}
