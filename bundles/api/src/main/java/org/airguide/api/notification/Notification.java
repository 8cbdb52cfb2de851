package org.airguide.api.notification;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.airguide.api.model.Element;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One revision of a message. It is immutable. Its texts, ids and URLs come from the air: escape
 * them before display, and check a URL's scheme before making a link of it.
 */
@ProviderType
public interface Notification {
  /** The {@link #source} of a viewer's reminder. */
  String REMINDER = "airguide:reminder";

  /** What it is about. */
  enum Kind {
    /** OMA's event type 1, and every ATSC or CAP alert. */
    EMERGENCY,
    /** Any other announcement. */
    NOTICE,
    GUIDE_UPDATE,
    AUXILIARY_DATA
  }

  /** How it is to be shown. */
  enum Presentation {
    /** At once, in place of whatever is playing. */
    INTERRUPT,
    /** At once, over what is playing. */
    OVERLAY,
    /** Only when the viewer opens the {@link Inbox}. */
    STORE
  }

  /** The way by which it first came. */
  enum Path {
    /** A UDP datagram, on any bearer. */
    DATAGRAM,
    /** An object of a file session, or a saved file. */
    FILE,
    /** A system's own signalling, such as ATSC's AEAT. */
    SIGNALLING,
    /** Pushed after a subscription. */
    PUSH,
    POLL,
    MQTT,
    /** Handed in by the host, as from an SMS or the vehicle's own link. */
    HOST
  }

  /** A reason why an alert waits in the inbox, however urgent its sender says it is. */
  enum Hold {
    /** The receiver is known to be outside its area. */
    ELSEWHERE,
    /** It is known not to have taken effect yet. */
    LATER,
    /** It is a test or an exercise. */
    TEST
  }

  /** What could not be made sure of. An emergency in doubt is shown, and should say so. */
  enum Doubt {
    /** It has an area, and the receiver cannot tell whether it is inside. */
    PLACE,
    /** It has a start or an end, and the receiver does not know the time. */
    TIME,
    /** It is not {@linkplain #isVerified verified}. */
    SENDER
  }

  /** The same for all its versions. The origin is empty if it came by a way of no one guide's. */
  Key key();

  /** 32 bits that wrap. An ATSC alert has none, and gives 0. CAP gives its time of sending. */
  long version();

  /**
   * Counts from 1 under its key, across restarts. It rises with each change of what the message
   * says, and of its {@link #presentation}.
   */
  long revision();

  /** How grave an emergency is, from 0 to 4 as ATSC's priorities are. Any other message gives 0. */
  int gravity();

  Kind kind();

  /** OMA's event type as it was sent, which tells proprietary kinds apart. */
  OptionalInt eventType();

  /** False if it is meant for the terminal, which acts on it by itself. */
  boolean isForUser();

  /** As its sender asks, but {@code STORE} while it is {@linkplain #heldBack held back}. */
  Presentation presentation();

  /** Why it is not to be shown here and now. When that ends, a new revision comes. */
  Set<Hold> heldBack();

  /** It is empty for all but emergencies. */
  Set<Doubt> doubts();

  Texts titles();

  Texts descriptions();

  /** From when it takes effect until it expires. */
  Span validity();

  /** The ids of the services or content that it concerns. A general message has none. */
  List<String> subjects();

  /** URLs of further information, each with its description. */
  Map<String, Texts> links();

  /** Its pictures, sound and video. They are fetched after it has been delivered. */
  List<Attachment> attachments();

  /** What an ATSC or CAP alert says beyond the above. */
  Optional<Alert> alert();

  Path path();

  /** The flow, session, URL or topic that it came from. */
  String source();

  /**
   * Whether its signature leads to a configured root, or it came over TLS from a configured server,
   * or the host or the operator vouches for its way.
   */
  boolean isVerified();

  /** Whether it arrived before this listener started, and is given because it is still in force. */
  boolean isRepeat();

  /** When it arrived, if the time was known. */
  Optional<Instant> received();

  /** Whether it is a viewer's own reminder, which no broadcast can pass for. */
  default boolean isReminder() {
    return path() == Path.HOST && source().equals(REMINDER);
  }

  /** The message as it was sent. */
  Element element();
}
