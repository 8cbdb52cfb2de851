package org.airguide.headend;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.airguide.api.headend.Group;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.airguide.wire.Text;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlReader;

/** Reads XMLTV as grabbers write it, plain or gzipped. */
public final class XmltvGuide {
  private static final long MAX_BYTES = 1L << 30;

  private XmltvGuide() {}

  /**
   * Reads a whole file.
   *
   * @param zone for times that name none
   * @param warnings hears once of each kind of repair, with a count and its first place
   */
  public static List<Group> read(InputStream source, ZoneId zone, Consumer<String> warnings)
      throws IOException {
    Map<String, XmltvChannel> channels = new LinkedHashMap<>();
    Map<String, Tally> repairs = new LinkedHashMap<>();
    BiConsumer<String, String> repaired =
        (what, where) -> repairs.computeIfAbsent(what, key -> new Tally(where)).count++;
    XmlReader xml = new XmlReader();
    try (BufferedInputStream inflated = Compression.gunzipIfNeeded(source)) {
      byte[] head = Streams.peek(inflated, 256);
      if (!XmlReader.startsLikeXml(head)) {
        throw new MalformedException(
            head.length == 0 ? "it is empty" : "it is neither XMLTV nor gzipped XMLTV");
      }
      InputStream limited = Streams.limited(inflated, MAX_BYTES, "XMLTV");
      boolean wide = head.length >= 4 && (head[2] == 0 || head[3] == 0);
      xml.open(
          wide
              ? limited
              : new WithoutControls(
                  limited, () -> repaired.accept("a control character is read as a space", "")));
      if (!xml.name().equals("tv")) {
        throw new MalformedException(
            "its root is <" + Text.excerpt(xml.name()) + ">, where XMLTV has <tv>");
      }
      while (xml.nextChild(1)) {
        if (xml.name().equals("channel") || xml.name().equals("programme")) {
          take(xml.element(), zone, channels, repaired);
        }
      }
      xml.end();
    }
    if (channels.isEmpty()) {
      throw new MalformedException("it holds no channel and no programme");
    }
    for (int i = 0; i < xml.repairs(); i++) {
      repaired.accept("an '&' that begins no XML reference is kept as text", "");
    }
    TimeGroups groups = new TimeGroups();
    int place = 0;
    for (Map.Entry<String, XmltvChannel> channel : channels.entrySet()) {
      channel
          .getValue()
          .writeTo(groups, ++place, what -> repaired.accept(what, Text.excerpt(channel.getKey())));
    }
    repairs.forEach((what, tally) -> warnings.accept(what + " (" + tally + ")"));
    return groups.all();
  }

  private static void take(
      XmlElement element,
      ZoneId zone,
      Map<String, XmltvChannel> channels,
      BiConsumer<String, String> repaired)
      throws MalformedException {
    boolean isChannel = element.name().equals("channel");
    String id = Text.collapse(element.attribute(isChannel ? "id" : "channel").orElse(""));
    if (id.isEmpty()) {
      throw new MalformedException(
          isChannel
              ? "a channel has no id"
              : "the programme at "
                  + Text.excerpt(element.attribute("start").orElse("no time"))
                  + " names no channel");
    }
    XmltvChannel channel = channels.computeIfAbsent(id, XmltvChannel::new);
    if (isChannel) {
      channel.declare(element);
      return;
    }
    String place =
        "'"
            + Text.excerpt(element.child("title").map(XmlElement::text).orElse(""))
            + "' on "
            + Text.excerpt(id);
    try {
      channel.add(element, zone, what -> repaired.accept(what, place));
    } catch (MalformedException e) {
      throw new MalformedException("the programme " + place + ": " + e.getMessage(), e);
    }
  }

  private static final class Tally {
    private final String first;
    int count;

    Tally(String first) {
      this.first = first;
    }

    @Override
    public String toString() {
      return (count == 1 ? "once" : count + " times")
          + (first.isEmpty() ? "" : count == 1 ? ": " + first : ", first " + first);
    }
  }

  /**
   * Grabbers pass on control characters from the pages that they read. Escape shifts ISO 2022, and
   * stays.
   */
  private static final class WithoutControls extends FilterInputStream {
    private final Runnable repaired;

    WithoutControls(InputStream in, Runnable repaired) {
      super(in);
      this.repaired = repaired;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int read = in.read(into, offset, length);
      for (int i = offset; i < offset + read; i++) {
        if (into[i] >= 0 && into[i] < ' ' && "\t\n\r\u001B".indexOf(into[i]) < 0) {
          into[i] = ' ';
          repaired.run();
        }
      }
      return read;
    }
  }
}
