package org.airguide.headend.source;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.tukaani.xz.XZ;
import org.tukaani.xz.XZIOException;
import org.tukaani.xz.XZInputStream;

/** Reads XMLTV as grabbers write it, plain or compressed. A fault costs only its entry. */
public final class XmltvGuide {
  private static final long MAX_BYTES = 1L << 30;

  /** Enough for {@code xz -9}. */
  private static final int MAX_XZ_KIBIBYTES = 80 << 10;

  private XmltvGuide() {}

  /**
   * Reads a whole file.
   *
   * @param zone for times that name none
   * @param warnings hears of the entries that are left out, and once of each kind of repair
   */
  public static List<FragmentGroup> read(InputStream source, ZoneId zone, Consumer<String> warnings)
      throws IOException {
    Listings listings = new Listings(zone);
    try (BufferedInputStream inflated = decompressed(source)) {
      byte[] head = BoundedStreams.peek(inflated, 256);
      if (!XmlReader.startsLikeXml(head)) {
        throw new MalformedException(
            head.length == 0 ? "it is empty" : "it is neither XMLTV, nor XMLTV in gzip or xz");
      }
      new XmlEntryReader("tv", Arrays.asList("channel", "programme"), listings)
          .read(BoundedStreams.limited(inflated, MAX_BYTES, "XMLTV"));
    } catch (XZIOException | EOFException e) {
      throw new MalformedException(
          "xz data is "
              + (e instanceof EOFException ? "cut short" : "unreadable: " + e.getMessage()),
          e);
    }
    return listings.finish(warnings);
  }

  private static BufferedInputStream decompressed(InputStream source) throws IOException {
    BufferedInputStream in = Compression.gunzipIfNeeded(source);
    return Arrays.equals(BoundedStreams.peek(in, XZ.HEADER_MAGIC.length), XZ.HEADER_MAGIC)
        ? new BufferedInputStream(new XZInputStream(in, MAX_XZ_KIBIBYTES))
        : in;
  }

  /** The channels of one file, and what was wrong with it. */
  private static final class Listings implements XmlEntryReader.Listener {
    private final ZoneId zone;
    private final Map<String, XmltvChannel> channels = new LinkedHashMap<>();
    private final Map<String, Tally> repairs = new LinkedHashMap<>();
    private final Tally lost = new Tally();
    private boolean hasProgramme;

    Listings(ZoneId zone) {
      this.zone = zone;
    }

    @Override
    public void root(String name) throws MalformedException {
      if (!name.equals("tv")) {
        throw new MalformedException(
            "its root is <" + UntrustedText.excerpt(name) + ">, where XMLTV has <tv>");
      }
    }

    @Override
    public void entry(XmlElement element, int line) {
      if (element.name().equals("channel")) {
        String id = UntrustedText.collapse(element.attribute("id").orElse(""));
        if (id.isEmpty()) {
          lost.add("line " + line + ": a channel has no id");
        } else {
          channels.computeIfAbsent(id, XmltvChannel::new).declare(element);
        }
      } else if (element.name().equals("programme")) {
        take(element, line);
      }
    }

    @Override
    public void repaired(String what, int line) {
      repaired(what, "line " + line);
    }

    private void repaired(String what, String where) {
      repairs.computeIfAbsent(what, key -> new Tally()).add(where);
    }

    @Override
    public void lost(MalformedException cause) {
      lost.add(String.valueOf(cause.getMessage()).replaceFirst("^XML ", ""));
    }

    private void take(XmlElement programme, int line) {
      String id = UntrustedText.collapse(programme.attribute("channel").orElse(""));
      try {
        if (id.isEmpty()) {
          throw new MalformedException("it names no channel");
        }
        XmltvChannel channel = channels.containsKey(id) ? channels.get(id) : new XmltvChannel(id);
        channel.add(programme, zone, what -> repaired(what, line));
        channels.put(id, channel);
        hasProgramme = true;
      } catch (MalformedException e) {
        String title =
            UntrustedText.excerpt(programme.child("title").map(XmlElement::text).orElse(""));
        lost.add("line " + line + ": the programme '" + title + "': " + e.getMessage());
      }
    }

    /** A file whose every programme is bad must not take a good guide's place. */
    List<FragmentGroup> finish(Consumer<String> warnings) throws MalformedException {
      if (!hasProgramme && lost.count > 0) {
        throw new MalformedException("no programme can be read; " + lost.places.iterator().next());
      } else if (channels.isEmpty()) {
        throw new MalformedException("it holds no channel and no programme");
      }
      TimeGroups groups = new TimeGroups();
      int place = 0;
      for (Map.Entry<String, XmltvChannel> channel : channels.entrySet()) {
        channel
            .getValue()
            .writeTo(
                groups, ++place, what -> repaired(what, UntrustedText.excerpt(channel.getKey())));
      }
      lost.places.forEach(cause -> warnings.accept(cause + "; the entry is left out"));
      if (lost.count > lost.places.size()) {
        warnings.accept(lost.count + " entries are left out in all");
      }
      repairs.forEach((what, tally) -> warnings.accept(what + " (" + tally + ")"));
      return groups.all();
    }
  }
}
