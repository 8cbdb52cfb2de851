package org.airguide.viewer;

import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.notification.Notification;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;

/** What a viewer is told of a reminder, as an OMA notification of a proprietary event type. */
enum ReminderNotice {
  DUE(
      128,
      "Your reminder, on %s.",
      "Ihre Erinnerung, auf %s.",
      "Su recordatorio, en %s.",
      "Votre rappel, sur %s."),
  WITHDRAWN(
      129,
      "It is no longer in the guide of %s.",
      "Steht nicht mehr im Programm von %s.",
      "Ya no está en la guía de %s.",
      "N’est plus au programme de %s."),
  OUT_OF_REACH(
      130,
      "%s cannot be received here.",
      "%s ist hier nicht zu empfangen.",
      "%s no se recibe aquí.",
      "%s n’est pas reçu ici."),
  MISSED(
      131,
      "It was on %s while the receiver was off.",
      "Lief auf %s, während das Gerät aus war.",
      "Se emitió en %s con el receptor apagado.",
      "Est passé sur %s pendant que le récepteur était éteint.");

  private static final String[] LANGUAGES = {"en", "de", "es", "fr"};
  private static final Pattern AGE = Pattern.compile("reminder:.*:([0-9]{1,10})");
  private static final long DAY_SECONDS = 86_400;

  private final int eventType;

  @SuppressWarnings("ImmutableEnumChecker") // It is never changed.
  private final String[] texts;

  ReminderNotice(int eventType, String... texts) {
    this.eventType = eventType;
    this.texts = texts;
  }

  /**
   * Its id is the same each time, so that one which is made again after a power cut is a repeat.
   *
   * @param age the least age limit under which the title may be shown, which ends the id
   */
  byte[] document(
      String reminderId,
      Showing showing,
      String title,
      int age,
      ServiceIdentity service,
      Instant now) {
    long until =
        this == DUE
            ? Math.max(showing.stop, now.getEpochSecond() + 60)
            : now.getEpochSecond() + DAY_SECONDS;
    XmlElement message =
        element("NotificationMessage", "")
            .withAttribute(
                "id", "reminder:" + reminderId + ":" + showing.start + ":" + eventType + ":" + age)
            .withAttribute("version", 1)
            .withAttribute("notificationType", 0)
            .withAttribute("eventType", eventType)
            .withAttribute("validTo", NtpTime.seconds(Instant.ofEpochSecond(until)))
            .plus(element("IDRef", service.key.id()), element("IDRef", showing.contentId))
            .plus(element("Title", title.isEmpty() ? service.name : title));
    for (int i = 0; i < LANGUAGES.length; i++) {
      message =
          message.plus(
              element("Description", texts[i].replace("%s", service.name))
                  .withAttribute(XmlElement.LANG, LANGUAGES[i]));
    }
    // A missed one is no reason to cover the picture.
    return XmlWriter.document(
        message.plus(element("PresentationType", this == MISSED ? "2" : "1")));
  }

  /** The age that a notice was made with. */
  static int leastAge(Notification notice) {
    Matcher age = AGE.matcher(notice.key().id());
    return age.matches() ? (int) Math.min(Long.parseLong(age.group(1)), Integer.MAX_VALUE) : 0;
  }

  private static XmlElement element(String name, String text) {
    return XmlElement.of("urn:oma:xml:bcast:notification:message:1.0", name).withText(text);
  }
}
