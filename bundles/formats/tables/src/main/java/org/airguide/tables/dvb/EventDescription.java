package org.airguide.tables.dvb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.si.DvbText;

/** What the short and extended event descriptors say of an event in one language. */
final class EventDescription {
  /** The short event descriptor's text. */
  byte[] summary = {};

  private final Map<Integer, byte[]> texts = new TreeMap<>();

  /** Each descriptor's items, as a description and a value in turn. */
  private final Map<Integer, List<byte[]>> items = new TreeMap<>();

  /** Reads an extended event descriptor from after its language. */
  void add(int number, ByteReader in) throws MalformedException {
    List<byte[]> pairs = new ArrayList<>();
    for (ByteReader loop = in.slice(in.u8()); loop.remaining() > 0; ) {
      Collections.addAll(pairs, loop.bytes(loop.u8()), loop.bytes(loop.u8()));
    }
    // Some senders number them all 0, so the order decides among equals.
    int place = number << 12 | texts.size();
    texts.put(place, in.bytes(in.u8()));
    items.put(place, pairs);
  }

  /** The summary, the long text and the items that have no field, each on its own line. */
  String join(Function<byte[], String> decoder, String language, EventItems fields) {
    String first = decoder.apply(summary).trim();
    if (texts.isEmpty()) {
      return first;
    }
    String text = decode(texts.values(), decoder).trim();
    // The summary is often the long text's beginning, cut short.
    int stem = first.length();
    while (stem > 0 && (first.charAt(stem - 1) == '.' || first.charAt(stem - 1) == '…')) {
      stem--;
    }
    boolean repeats = text.equals(first) || (stem >= 24 && text.regionMatches(0, first, 0, stem));
    List<String> lines = new ArrayList<>(Arrays.asList(repeats ? "" : first, text));
    String label = "";
    List<byte[]> value = new ArrayList<>();
    for (List<byte[]> pairs : items.values()) {
      for (int i = 0; i < pairs.size(); i += 2) {
        // An item with no description continues the one before it (TR 101 211 4.2.4.5).
        if (pairs.get(i).length > 0) {
          lines.add(line(label, decode(value, decoder), language, fields));
          label = decoder.apply(pairs.get(i));
          value.clear();
        }
        value.add(pairs.get(i + 1));
      }
    }
    lines.add(line(label, decode(value, decoder), language, fields));
    if (first.equals(fields.episodeTitles.get(language))) {
      lines.set(0, "");
    }
    lines.removeIf(String::isEmpty);
    return String.join("\n", lines);
  }

  private static String line(String label, String value, String language, EventItems fields) {
    String name = label.trim();
    if (!name.isEmpty() && fields.take(language, name, value)) {
      return "";
    }
    return name.isEmpty() || value.trim().isEmpty()
        ? name + value.trim()
        : name + (name.endsWith(":") ? " " : ": ") + value.trim();
  }

  /**
   * Parts in one character table are joined as bytes, since a sender may cut within a character.
   */
  private static String decode(Collection<byte[]> parts, Function<byte[], String> decoder) {
    StringBuilder text = new StringBuilder();
    ByteWriter run = new ByteWriter();
    byte[] selector = {};
    for (byte[] part : parts) {
      byte[] own = Arrays.copyOf(part, DvbText.selectorLength(part));
      if (part.length > 0 && !Arrays.equals(own, selector)) {
        text.append(decoder.apply(run.toByteArray()));
        run.reset();
        run.bytes(own);
        selector = own;
      }
      run.bytes(part, own.length, part.length - own.length);
    }
    return text.append(decoder.apply(run.toByteArray())).toString();
  }
}
