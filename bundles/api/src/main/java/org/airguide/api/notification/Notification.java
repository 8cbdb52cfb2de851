package org.airguide.api.notification;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.airguide.api.model.Element;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.osgi.annotation.versioning.ProviderType;

/**
 * One version of a message. It is immutable. Its texts, ids and URLs come from the air: escape them
 * before display, and check a URL's scheme before making a link of it.
 */
@ProviderType
public interface Notification {
  /** What it is about. */
  enum Kind {
    /** OMA's event type 1, and every ATSC alert. */
    EMERGENCY,
    /** Any other announcement. */
    NOTICE,
    GUIDE_UPDATE,
    AUXILIARY_DATA
  }

  /** How the sender would have it shown. */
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

  /** The same for all its versions. The origin is empty if it came by a way of no one guide's. */
  Key key();

  /** 32 bits that wrap. An ATSC alert has none, and gives 0. */
  long version();

  Kind kind();

  /** OMA's event type as it was sent, which tells proprietary kinds apart. */
  OptionalInt eventType();

  /** False if it is meant for the terminal, which acts on it by itself. */
  boolean isForUser();

  Presentation presentation();

  Texts titles();

  Texts descriptions();

  /** From when it takes effect until it expires. One that takes effect later is given at once. */
  Span validity();

  /** The ids of the services or content that it concerns. A general message has none. */
  List<String> subjects();

  /** URLs of further information, each with its description. */
  Map<String, Texts> links();

  /** Its pictures, sound and video. They are fetched after it has been delivered. */
  List<Attachment> attachments();

  /** What an ATSC alert says beyond the above. */
  Optional<Alert> alert();

  Path path();

  /** The flow, session, URL or topic that it came from. */
  String source();

  /**
   * Whether it came over TLS from a server that configuration names. Anyone can transmit, so what
   * comes by broadcast never is.
   */
  boolean isVerified();

  /** Whether it arrived before this listener started, and is given because it is still in force. */
  boolean isRepeat();

  /** When it arrived, if the time was known. */
  Optional<Instant> received();

  /** The message as it was sent. */
  Element element();
}
