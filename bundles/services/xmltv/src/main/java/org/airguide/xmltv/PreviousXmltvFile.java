package org.airguide.xmltv;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;

/**
 * The feed that is about to be replaced, as a source of the programmes that poor reception has
 * missed. It is read twice, and holds one channel's programmes at a time.
 */
final class PreviousXmltvFile {
  /** Takes one channel's programmes that are still to come. */
  interface Visitor {
    void visit(String channel, List<Listing> programmes) throws IOException;
  }

  /** A programme's times, and the element that lists it. */
  static final class Listing {
    final Instant start;
    final Instant stop;
    final XmlElement element;

    private Listing(XmlElement element) {
      this.start = time(element, "start");
      this.stop = time(element, "stop");
      this.element = element;
    }
  }

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss xx", Locale.ROOT);

  /** The channels that have a programme still to come, by id. */
  final Map<String, XmlElement> channels = new LinkedHashMap<>();

  private final Path file;
  private final Instant now;

  private PreviousXmltvFile(Path file, Instant now) {
    this.file = file;
    this.now = now;
  }

  /** Gives nothing if the file is absent, or is no feed that Airguide wrote. */
  static Optional<PreviousXmltvFile> read(Path file, Instant now) throws IOException {
    if (!Files.isRegularFile(file)) {
      return Optional.empty();
    }
    PreviousXmltvFile xmltvFile = new PreviousXmltvFile(file, now);
    Set<String> toCome = new HashSet<>();
    try {
      xmltvFile.scan(
          channel -> xmltvFile.channels.putIfAbsent(channel.attribute("id").orElse(""), channel),
          (channel, programmes) -> toCome.add(channel));
    } catch (MalformedException | DateTimeException notOurs) {
      return Optional.empty();
    }
    xmltvFile.channels.keySet().retainAll(toCome);
    return Optional.of(xmltvFile);
  }

  /** Shows each run of programmes of one channel. */
  void forEachChannel(Visitor visitor) throws IOException {
    scan(channel -> {}, visitor);
  }

  /** An element of the feed, laid out as {@link XmltvWriter} writes it. */
  static String text(XmlElement element) {
    StringBuilder xml = open(new StringBuilder("  "), element).append(">\n");
    for (XmlElement child : element.children()) {
      append(xml.append("    "), child).append('\n');
    }
    return xml.append("  </").append(element.name()).append(">\n").toString();
  }

  private void scan(Consumer<XmlElement> declared, Visitor visitor) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      XmlReader xml = new XmlReader();
      xml.open(in);
      if (!xml.tag().attribute("generator-info-name").equals(Optional.of(XmltvWriter.GENERATOR))) {
        throw new MalformedException("another program wrote " + file);
      }
      String channel = "";
      List<Listing> run = new ArrayList<>();
      while (xml.nextChild(1)) {
        XmlElement element = xml.element();
        if (element.name().equals("channel")) {
          declared.accept(element);
        } else if (time(element, "stop").isAfter(now)) {
          String next = element.attribute("channel").orElse("");
          if (!next.equals(channel) && !run.isEmpty()) {
            visitor.visit(channel, run);
            run = new ArrayList<>();
          }
          channel = next;
          run.add(new Listing(element));
        }
      }
      if (!run.isEmpty()) {
        visitor.visit(channel, run);
      }
    }
  }

  private static Instant time(XmlElement programme, String name) {
    return TIME.parse(programme.attribute(name).orElse(""), Instant::from);
  }

  private static StringBuilder append(StringBuilder xml, XmlElement element) {
    open(xml, element);
    if (element.text().isEmpty() && element.children().isEmpty()) {
      return xml.append("/>");
    }
    xml.append('>').append(XmlWriter.escape(element.text()));
    element.children().forEach(child -> append(xml, child));
    return xml.append("</").append(element.name()).append('>');
  }

  private static StringBuilder open(StringBuilder xml, XmlElement element) {
    xml.append('<').append(element.name());
    element.forEachAttribute(
        (name, value) -> xml.append(XmltvWriter.attribute(XmlElement.localName(name), value)));
    return xml;
  }
}
