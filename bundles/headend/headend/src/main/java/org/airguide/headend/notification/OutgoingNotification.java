package org.airguide.headend.notification;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.airguide.api.bearer.Flow;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlValues;
import org.airguide.base.xml.XmlWriter;

/**
 * One version of a NotificationMessage, or an AEAT of one AEA, and whom it is for. It is immutable.
 */
public final class OutgoingNotification {
  private static final int MAX_BYTES = 64 * 1024;

  /** What passes any link whole. A longer message is gzipped. */
  private static final int PLAIN_BYTES = 1400;

  /** What fits one MPE section, with its headers. */
  private static final int MAX_DATAGRAM = 4000;

  /** A quarter of the one datagram that all AEAs share. */
  private static final int MAX_AEA = 16_000;

  private static final Duration LIFE = Duration.ofHours(1);

  /** Everyone, the users of one access, or one subscriber. */
  public static final class Audience {
    public static final Audience ALL = new Audience("", "", Optional.empty());

    final String access;

    /** A UserID, or the address that was subscribed with. */
    final String subscriber;

    /** Where an access has its notifications broadcast. */
    final Optional<Flow> flow;

    Audience(String access, String subscriber, Optional<Flow> flow) {
      this.access = access;
      this.subscriber = subscriber;
      this.flow = flow;
    }

    boolean isAll() {
      return access.isEmpty() && subscriber.isEmpty();
    }
  }

  final XmlElement xml;
  final String id;
  final long version;
  final long eventType;
  final Audience audience;
  final boolean urgent;
  final Instant accepted;

  /**
   * When it leaves the air. One that has expired withdraws its earlier versions, and so is sent.
   */
  final Instant until;

  final byte[] document;
  final byte[] datagram;

  /** Takes a NotificationMessage from outside. Only {@link CapGateway} makes the other kind. */
  public static OutgoingNotification ofMessage(
      XmlElement xml, Audience audience, boolean urgent, Instant accepted)
      throws MalformedException {
    if (!new LenientElement(xml).is("NotificationMessage")) {
      throw new MalformedException(
          "<" + UntrustedText.excerpt(xml.name()) + "> is no NotificationMessage");
    }
    return new OutgoingNotification(xml, audience, urgent, accepted);
  }

  OutgoingNotification(XmlElement xml, Audience audience, boolean urgent, Instant accepted)
      throws MalformedException {
    LenientElement root = new LenientElement(xml);
    this.xml = xml;
    this.audience = audience;
    this.accepted = accepted;
    if (isAea()) {
      id = root.part("AEA").value("aeaId").orElse("");
      version = 0;
      eventType = 1;
      this.urgent = true;
      until =
          root.part("AEA")
              .part("Header")
              .time("expires")
              .filter(accepted::isBefore)
              .orElse(accepted.plus(LIFE));
    } else {
      id =
          root.value("id")
              .filter(text -> text.length() <= 1024)
              .orElseThrow(() -> lacks("an id of up to 1024 characters"));
      version =
          Long.parseLong(
                  root.value("version")
                      .filter(text -> text.matches("[+-]?\\d{1,10}"))
                      .orElseThrow(() -> lacks("a version")))
              & 0xFFFFFFFFL;
      eventType = root.number("eventType").orElse(0);
      this.urgent = urgent || eventType == 1;
      String name = root.value("validTo").isPresent() ? "validTo" : "Validity";
      if (!root.time(name).isPresent() && !XmlValues.isUnset(root.value(name).orElse(""))) {
        throw lacks("NTP seconds in " + name);
      }
      until = root.time(name).filter(accepted::isBefore).orElse(accepted.plus(LIFE));
    }
    document = XmlWriter.document(xml);
    datagram = document.length <= PLAIN_BYTES ? document : Compression.GZIP.compress(document);
    int most = isAea() ? MAX_AEA : MAX_DATAGRAM;
    if (document.length > MAX_BYTES || datagram.length > most) {
      throw new MalformedException(
          "a message is past the limit of " + MAX_BYTES + " bytes, or " + most + " when gzipped");
    }
  }

  boolean isAea() {
    return xml.name().equals("AEAT");
  }

  /** Whether it is an AEA that cancels. */
  boolean cancels() {
    return new LenientElement(xml).part("AEA").value("aeaType").equals(Optional.of("cancel"));
  }

  /** The id of the first AEA in its chain of updates. */
  String chain() {
    return new LenientElement(xml).part("AEA").value("refAEAId").orElse(id);
  }

  private static MalformedException lacks(String what) {
    return new MalformedException("a NotificationMessage needs " + what);
  }
}
