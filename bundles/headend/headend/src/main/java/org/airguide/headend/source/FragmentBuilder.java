package org.airguide.headend.source;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.headend.server.BackEndMessages;

/** Builds fragments in the published vocabulary. */
public final class FragmentBuilder {
  private static final String OMA = "urn:oma:xml:bcast:sg:fragments:1.1";
  private static final String ATSC = "tag:atsc.org,2016:XMLSchemas/ATSC3/SA/1.0/";

  private FragmentBuilder() {}

  public static XmlElement service(String id, String name, int major, int minor) {

    return fragment("Service", id)
        .plus(
            leaf("ServiceType", "1"),
            words("Name", "en", name),
            channel(Integer.toString(major), Optional.of(Integer.toString(minor))));
  }

  public static XmlElement content(
      String id, String serviceId, String title, String description, Duration length) {
    return fragment("Content", id)
        .plus(
            reference("Service", serviceId),
            words("Name", "en", title),
            words("Description", "en", description),
            leaf("Length", length.toString()));
  }

  public static XmlElement schedule(String id, String serviceId, List<XmlElement> showings) {
    return fragment("Schedule", id)
        .plus(reference("Service", serviceId))
        .plus(showings.toArray(new XmlElement[0]));
  }

  public static XmlElement showing(String contentId, Instant start, Duration length) {
    return reference("Content", contentId)
        .plus(
            element("PresentationWindow")
                .withAttribute("startTime", NtpTime.seconds(start))
                .withAttribute("endTime", NtpTime.seconds(start.plus(length)))
                .withAttribute("duration", length.getSeconds()));
  }

  static XmlElement words(String name, String language, String text) {
    return leaf(name, text).withAttribute(XmlElement.LANG, language);
  }

  static XmlElement leaf(String name, String text) {
    return element(name).withText(text);
  }

  static XmlElement reference(String type, String id) {
    return element(type + "Reference").withAttribute("idRef", id);
  }

  private static XmlElement fragment(String type, String id) {
    return unversioned(type, id).withAttribute("version", 1);
  }

  static XmlElement element(String name) {
    return XmlElement.of(OMA, name);
  }

  /** The PrivateExt that gives a service its number (ATSC A/332 5.2.2.1.3). */
  static XmlElement channel(String major, Optional<String> minor) {
    XmlElement extension =
        atsc("ATSC3ServiceExtension").plus(atsc("MajorChannelNum").withText(major));
    return element("PrivateExt")
        .plus(
            minor
                .map(number -> extension.plus(atsc("MinorChannelNum").withText(number)))
                .orElse(extension));
  }

  /** A fragment whose version is the head-end's to give. */
  static XmlElement unversioned(String type, String id) {
    return element(type).withAttribute("id", id);
  }

  static XmlElement atsc(String name) {
    return XmlElement.of(ATSC, name);
  }

  public static Optional<String> idOf(XmlElement fragment) {
    return BackEndMessages.attribute(fragment, "id");
  }
}
