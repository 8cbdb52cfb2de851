package org.airguide.headend.source;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;

/**
 * The demonstration guide as a screen wants it: from yesterday, with more services, and with logos.
 */
public final class WebDemoGuide {
  private static final String[] SERVICES = {
    "atlas Atlas",
    "beacon Beacon News",
    "pantry The Pantry",
    "giggle Giggle",
    "orbit Orbit Science",
    "encore Encore",
    "tempo Tempo",
    "wild Wildside"
  };

  private WebDemoGuide() {}

  public static List<FragmentGroup> on(Instant today) throws IOException {
    List<FragmentGroup> groups =
        DemoGuide.on(
            today, DemoGuide.resource("demo.tsv") + DemoGuide.resource("showcase.tsv"), -1);
    MutableFragmentGroup fixed = new MutableFragmentGroup(Span.ALWAYS, Optional.empty());
    groups.get(0).fragments().forEach(fixed::add);
    groups.set(0, fixed);
    for (int i = 0; i < SERVICES.length; i++) {
      String[] idAndName = SERVICES[i].split(" ", 2);
      fixed.add(
          FragmentBuilder.unversioned("Service", idAndName[0])
              .withAttribute("weight", 4)
              .plus(
                  FragmentBuilder.leaf("ServiceType", "1"),
                  FragmentBuilder.words("Name", "en", idAndName[1]),
                  FragmentBuilder.channel(Integer.toString(5 + i), Optional.empty())));
    }
    for (Map.Entry<String, byte[]> fragment : new LinkedHashMap<>(fixed.fragments()).entrySet()) {
      try (InputStream logo =
          WebDemoGuide.class.getResourceAsStream("logos/" + fragment.getKey() + ".png")) {
        if (logo != null) {
          addLogo(
              fixed,
              fragment.getKey(),
              new XmlReader().document(fragment.getValue()),
              BoundedStreams.readAll(logo));
        }
      }
    }
    return groups;
  }

  /** An invented notice for the inbox, which is in force for a day. */
  public static byte[] notice(Instant now) {
    return XmlWriter.document(
        XmlElement.of("", "NotificationMessage")
            .withAttribute("id", "urn:airguide:demo:wildside")
            .withAttribute("version", NtpTime.seconds(now))
            .withAttribute("notificationType", 0)
            .withAttribute("eventType", 128)
            .withAttribute("validTo", NtpTime.seconds(now.plus(1, ChronoUnit.DAYS)))
            .plus(
                XmlElement.of("", "Title").withText("Wildside is new on channel 12"),
                XmlElement.of("", "Description")
                    .withText("Nature films, all day and free to watch.")));
  }

  private static void addLogo(
      MutableFragmentGroup group, String id, XmlElement service, byte[] png) {
    XmlElement reference =
        FragmentBuilder.reference("PreviewData", id + "/logo").withAttribute("usage", 2);
    List<XmlElement> parts = new ArrayList<>(service.children());
    if (!parts.contains(reference)) {
      // Its PrivateExt stays last.
      parts.add(parts.size() - 1, reference);
    }
    group.add(service.withChildren(parts));
    group.add(
        FragmentBuilder.unversioned("PreviewData", id + "/logo")
            .plus(
                FragmentBuilder.element("Picture")
                    .plus(
                        FragmentBuilder.leaf(
                            "PictureData", Base64.getEncoder().encodeToString(png)),
                        FragmentBuilder.leaf("MIMEType", "image/png"))));
  }
}
