package org.airguide.headend.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;

/**
 * A small invented guide that uses every type of fragment, from today to the day after tomorrow.
 * Its fixed part is {@code demo.xml}, and its programmes rotate through {@code demo.tsv}.
 */
public final class DemoGuide {
  private static final int DAYS = 3;

  /** A time in the fixed part, as hours after today's midnight: <code>{18}</code>. */
  private static final Pattern HOURS = Pattern.compile("\\{(\\d+)\\}");

  private DemoGuide() {}

  public static List<FragmentGroup> on(Instant today) throws IOException {
    return on(today, resource("demo.tsv"), 0);
  }

  /** The guide with the programmes of a table, from so many days after today. */
  static List<FragmentGroup> on(Instant today, String table, int firstDay) throws IOException {
    Instant midnight = today.truncatedTo(ChronoUnit.DAYS);
    MutableFragmentGroup fixed = fixedPart(midnight);
    List<FragmentGroup> groups = new ArrayList<>(Collections.singleton(fixed));
    Map<String, List<XmlElement>> byService = new LinkedHashMap<>();
    for (String line : table.split("\r?\n", -1)) {
      if (!line.isEmpty() && !line.startsWith("#")) {
        String[] cells = line.split("\t", -1);
        List<XmlElement> contents = byService.computeIfAbsent(cells[0], id -> new ArrayList<>());
        contents.add(content(cells[0] + "/" + (contents.size() + 1), cells));
      }
    }
    byService.values().forEach(contents -> contents.forEach(fixed::add));
    for (int day = firstDay; day < DAYS; day++) {
      for (Map.Entry<String, List<XmlElement>> service : byService.entrySet()) {
        groups.add(day(service.getKey(), service.getValue(), midnight.plus(day, ChronoUnit.DAYS)));
      }
    }
    return groups;
  }

  private static MutableFragmentGroup fixedPart(Instant midnight) throws IOException {
    StringBuffer dated = new StringBuffer();
    Matcher hours = HOURS.matcher(resource("demo.xml"));
    while (hours.find()) {
      hours.appendReplacement(
          dated,
          Long.toString(
              NtpTime.seconds(midnight.plus(Integer.parseInt(hours.group(1)), ChronoUnit.HOURS))));
    }
    MutableFragmentGroup group = new MutableFragmentGroup(Span.ALWAYS, Optional.empty());
    for (XmlElement fragment :
        new XmlReader().document(hours.appendTail(dated).toString().getBytes(UTF_8)).children()) {
      String id = fragment.attribute("id").orElse("");
      if (fragment.name().equals("SDP")) {
        group.add(
            id, (fragment.text().trim().replaceAll("\\s*\n\\s*", "\r\n") + "\r\n").getBytes(UTF_8));
      } else if (fragment.name().equals("Auxiliary")) {
        group.add(id, XmlWriter.document(fragment.children().get(0)));
      } else {
        group.add(fragment);
      }
    }
    return group;
  }

  private static XmlElement content(String id, String[] cells) {
    XmlElement content =
        FragmentBuilder.content(
                id, cells[0], cells[4], cells[6], Duration.ofMinutes(Integer.parseInt(cells[1])))
            .plus(
                FragmentBuilder.words("Name", "de", cells[5]),
                FragmentBuilder.words("Genre", "en", cells[3]));
    return cells[2].isEmpty()
        ? content
        : content.plus(FragmentBuilder.leaf("ParentalRating", cells[2]));
  }

  private static MutableFragmentGroup day(
      String serviceId, List<XmlElement> contents, Instant midnight) {
    Instant end = midnight.plus(1, ChronoUnit.DAYS);
    List<XmlElement> showings = new ArrayList<>();
    for (Instant start = midnight; start.isBefore(end); ) {
      XmlElement content = contents.get(showings.size() % contents.size());
      Duration length = Duration.parse(content.children("Length").get(0).text());
      showings.add(
          FragmentBuilder.showing(
              content.attribute("id").orElse(""),
              start,
              Collections.min(Arrays.asList(length, Duration.between(start, end)))));
      start = start.plus(length);
    }
    MutableFragmentGroup group =
        new MutableFragmentGroup(new Span(midnight, end), Optional.of(serviceId));
    group.add(
        FragmentBuilder.schedule(
            serviceId + "/" + midnight.atOffset(ZoneOffset.UTC).toLocalDate(),
            serviceId,
            showings));
    return group;
  }

  static String resource(String name) throws IOException {
    try (InputStream in = requireNonNull(DemoGuide.class.getResourceAsStream(name))) {
      return new String(BoundedStreams.readAll(in), UTF_8);
    }
  }

  /** An invented emergency alert, which is in force for an hour. */
  public static byte[] alert(Instant now) {
    return ("<NotificationMessage id='urn:airguide:demo:storm' notificationType='0' eventType='1'"
            + (" version='"
                + NtpTime.seconds(now)
                + "' validTo='"
                + NtpTime.seconds(now.plusSeconds(3600))
                + "'>")
            + "<Title xml:lang='en'>Storm warning (a demonstration)</Title>"
            + "<Title xml:lang='de'>Sturmwarnung (eine Vorf\u00FChrung)</Title>"
            + "<Description xml:lang='en'>Gales are expected at the harbour. Keep off the pier.</Description>"
            + "<Description xml:lang='de'>Am Hafen wird Sturm erwartet. Meiden Sie die Mole.</Description>"
            + "<PresentationType>0</PresentationType></NotificationMessage>")
        .getBytes(UTF_8);
  }
}
