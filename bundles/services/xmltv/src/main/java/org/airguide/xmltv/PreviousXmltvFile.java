package org.airguide.xmltv;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;
import org.jspecify.annotations.Nullable;

/**
 * The feed that is about to be replaced, as a source of the programmes that poor reception has
 * missed. It is read twice, and holds one programme at a time.
 */
final class PreviousXmltvFile {
  /** Takes one channel's programmes that are still to come. */
  interface Visitor {
    void visit(String channel, Listings programmes) throws IOException;
  }

  /** A programme's times, and the element that lists it. */
  static final class Listing {
    final String channel;
    final Instant start;
    final Instant stop;
    final XmlElement element;

    private Listing(XmlElement element) {
      this.channel = element.attribute("channel").orElse("");
      this.start = time(element, "start");
      this.stop = time(element, "stop");
      this.element = element;
    }
  }

  /** Reads on through a run of one channel's programmes that are still to come. */
  final class Listings {
    private final XmlReader xml;
    private final Consumer<XmlElement> declared;
    private String channel = "";
    private @Nullable Listing next;

    private Listings(XmlReader xml, Consumer<XmlElement> declared) {
      this.xml = xml;
      this.declared = declared;
    }

    /** Null at the end of the run. */
    @Nullable Listing peek() {
      return next != null && next.channel.equals(channel) ? next : null;
    }

    @Nullable Listing advance() throws IOException {
      next = null;
      while (next == null && xml.nextChild(1)) {
        XmlElement element = xml.element();
        if (element.name().equals("channel")) {
          declared.accept(element);
        } else if (time(element, "stop").isAfter(now)) {
          next = new Listing(element);
        }
      }
      return peek();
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
      Listings listings = new Listings(xml, declared);
      listings.advance();
      while (listings.next != null) {
        listings.channel = listings.next.channel;
        visitor.visit(listings.channel, listings);
        while (listings.peek() != null) {
          listings.advance();
        }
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
        (name, value) -> xml.append(XmltvText.attribute(XmlElement.localName(name), value)));
    return xml;
  }
}
