package org.airguide.api.interactivity;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Texts;
import org.osgi.annotation.versioning.ProviderType;

/**
 * What to show for one interactivity now: the best of its alternatives that the device can handle.
 * It is immutable. Its texts come from the air: escape them before display.
 */
@ProviderType
public interface Prompt {
  /** What kind of thing it is. */
  enum Form {
    /** Files to render, such as a page with its pictures. */
    MEDIA,
    SMS,
    EMAIL,
    VOICE,
    WEB,
    /** Its description alone, as the device can handle none of the others. */
    TEXT
  }

  /** One thing that the viewer can pick. */
  @ProviderType
  interface Choice {
    Texts labels();

    /**
     * Whether the viewer is to add words of their own. If not, the message must not be editable.
     */
    boolean takesInput();

    /** What to send for it. The input is ignored unless it takes any. */
    Dispatch dispatch(String input);
  }

  /** One file of a media object set. */
  @ProviderType
  interface MediaObject {
    /** Relative, with '/' between its parts, and safe to resolve against a folder. */
    String path();

    String mediaType();

    InputStream open() throws IOException;
  }

  /** The guide's fragment, with its terms of use. */
  Interactivity source();

  String documentId();

  /** The id of its MediaObjectGroup. */
  String stepId();

  Form form();

  Texts descriptions();

  /** For {@link Form#MEDIA}: its files, the one to start with first. */
  List<MediaObject> objects();

  /** For the four templates. */
  List<Choice> choices();

  /** The last moment for the viewer's input, if there is one. */
  Optional<Instant> deadline();

  /** False once the deadline has passed. */
  boolean takesInput();

  /** How long to wait between the viewer's action and sending. Each call draws anew. */
  Duration backOff();

  /**
   * Tells that the viewer has acted on it, so that what is to follow is shown.
   *
   * @return false if it is too late, or it is no longer shown: nothing should then be sent
   */
  boolean act();
}
