package org.airguide.writers.eit;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.airguide.writers.dvbh.DescriptorLoops.MAX_BODY;
import static org.airguide.writers.dvbh.DescriptorLoops.descriptor;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.airguide.api.model.Content;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Texts;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.model.RatingAges;
import org.airguide.base.si.GenreNames;

/**
 * Writes a programme's descriptor loop. Its extended event descriptors come last, so that they can
 * be left off.
 */
final class EventDescriptors {
  private static final int SHORT_EVENT = 0x4D;
  private static final int EXTENDED_EVENT = 0x4E;
  private static final int COMPONENT = 0x50;
  private static final int CONTENT_IDENTIFIER = 0x76;
  private static final int CONTENT = 0x54;
  private static final int PARENTAL_RATING = 0x55;
  private static final int MAX_LOOP = EitHeader.MAX_EVENT_BYTES - Event.HEADER;
  private static final int SHORT_TEXT = MAX_BODY - 5;
  private static final int EXTENDED_TEXT = MAX_BODY - 6;
  private static final int EXTENDED_HEADER = 8;
  private static final int MOST_EXTENDED = 16;

  private final Content content;
  private final Omissions omissions;
  private final ByteWriter out = new ByteWriter();
  private final String title;

  private EventDescriptors(Content content, Omissions omissions) {
    this.content = content;
    this.omissions = omissions;
    title = content.names().byLanguage().values().stream().findFirst().orElse("");
  }

  static byte[] of(Content content, String country, Omissions omissions) {
    return new EventDescriptors(content, omissions).write(country);
  }

  /** The length of a loop without its extended event descriptors. */
  static int briefLength(byte[] loop) {
    int at = 0;
    while (at < loop.length && loop[at] != EXTENDED_EVENT) {
      at += 2 + (loop[at + 1] & 0xFF);
    }
    return at;
  }

  private byte[] write(String country) {
    Map<String, String> names = byCode(content.names(), SiText.UNDETERMINED);
    String first = names.keySet().stream().findFirst().orElse(SiText.UNDETERMINED);
    Map<String, String> episodes = byCode(content.episodeTitles(), first);
    Map<String, String> descriptions = byCode(content.descriptions(), first);
    // A receiver takes all of an event's texts in one language, so each language needs a title.
    Set<String> languages = new LinkedHashSet<>(names.keySet());
    languages.add(first);
    languages.addAll(episodes.keySet());
    languages.addAll(descriptions.keySet());
    ByteWriter classes = new ByteWriter();
    writeGenres(classes);
    writeRating(classes, country);
    writeComponents(classes, first);
    content.seriesId().ifPresent(id -> writeSeries(classes, id));
    for (String language : languages) {
      byte[] shortEvent =
          shortEvent(
              language, names.getOrDefault(language, title), episodes.getOrDefault(language, ""));
      if (out.size() + shortEvent.length + classes.size() <= MAX_LOOP) {
        out.bytes(shortEvent);
      } else {
        omit("a language that does not fit in an event's section is left out");
        descriptions.remove(language);
        episodes.remove(language);
      }
    }
    out.bytes(classes.toByteArray());
    Map<String, EventItemWriter> items = new LinkedHashMap<>();
    episodes.forEach(
        (language, text) ->
            items
                .computeIfAbsent(language, any -> new EventItemWriter(this::omit))
                .addEpisodeTitle(text));
    items.computeIfAbsent(first, any -> new EventItemWriter(this::omit)).addFacts(content);
    writeDescriptions(descriptions, itemBodies(items));
    if (!content.icons().isEmpty()
        || content.episodeNumbers().keySet().stream()
            .anyMatch(system -> !system.equals("xmltv_ns"))) {
      omit("pictures, and episode numbers but the season, number and part, are left out");
    }
    return out.toByteArray();
  }

  /** What follows the language in each extended event descriptor that has items, while they fit. */
  private Map<String, List<byte[]>> itemBodies(Map<String, EventItemWriter> items) {
    Map<String, List<byte[]>> bodies = new LinkedHashMap<>();
    int room = (MAX_LOOP - out.size()) / 2;
    for (Map.Entry<String, EventItemWriter> language : items.entrySet()) {
      for (ByteWriter loop : language.getValue().loops()) {
        room -= EXTENDED_HEADER + loop.size();
        if (room < 0) {
          omit("items that do not fit in an event's section are left out");
          return bodies;
        }
        bodies
            .computeIfAbsent(language.getKey(), any -> new ArrayList<>())
            .add(new ByteWriter().u8(loop.size()).bytes(loop.toByteArray()).u8(0).toByteArray());
      }
    }
    return bodies;
  }

  /** Table 26. The stream has no such components, so their tags name nothing. */
  private void writeComponents(ByteWriter to, String language) {
    if (content.flags().contains(Content.Flag.AUDIO_DESCRIPTION)) {
      SiText.code(to.u8(COMPONENT).u8(6).u16(0xF240).u8(1), language);
    }
    if (content.flags().contains(Content.Flag.SUBTITLES)) {
      SiText.code(to.u8(COMPONENT).u8(6).u16(0xF310).u8(2), language);
    }
  }

  /** TS 102 323 12.1. An id that is no CRID gets one that is made from it. */
  private static void writeSeries(ByteWriter to, String id) {
    String crid =
        id.matches("(?i)crid://[!-~]{1,200}")
            ? id.substring(7)
            : "series.invalid/" + Long.toHexString(KeyHash.of(id));
    to.u8(CONTENT_IDENTIFIER)
        .u8(2 + crid.length())
        .u8(2 << 2)
        .u8(crid.length())
        .bytes(crid.getBytes(US_ASCII));
  }

  private Map<String, String> byCode(Texts texts, String unlabelled) {
    return SiText.byCode(
        texts, unlabelled, () -> omit("a second text with the same language code is left out"));
  }

  private byte[] shortEvent(String language, String name, String episode) {
    SiText nameText = new SiText(name);
    SiText episodeText = new SiText(episode);
    ByteWriter body = nameText.writeTo(SiText.code(new ByteWriter(), language), SHORT_TEXT);
    episodeText.writeTo(body, MAX_BODY - 1 - body.size());
    if (nameText.remaining() + episodeText.remaining() > 0) {
      omit("a title with its episode's title is cut to " + SHORT_TEXT + " bytes");
    }
    return descriptor(SHORT_EVENT, body.toByteArray());
  }

  /** Each language gets an even share of the room, and what the shorter ones leave of theirs. */
  private void writeDescriptions(
      Map<String, String> descriptions, Map<String, List<byte[]>> items) {
    Map<String, SiText> texts = new LinkedHashMap<>();
    Map<String, List<byte[]>> pieces = new LinkedHashMap<>();
    descriptions.forEach((language, text) -> texts.put(language, new SiText(text)));
    List<Map.Entry<String, SiText>> shortestFirst = new ArrayList<>(texts.entrySet());
    shortestFirst.sort(Comparator.comparingInt(text -> text.getValue().remaining()));
    descriptions.keySet().forEach(language -> pieces.put(language, new ArrayList<>()));
    pieces.putAll(items);
    int room = MAX_LOOP - out.size();
    for (List<byte[]> bodies : items.values()) {
      room -= bodies.stream().mapToInt(body -> EXTENDED_HEADER - 2 + body.length).sum();
    }
    int left = shortestFirst.size();
    for (Map.Entry<String, SiText> text : shortestFirst) {
      List<byte[]> own =
          new ArrayList<>(items.getOrDefault(text.getKey(), Collections.emptyList()));
      int share = room / left--;
      if (!own.isEmpty()) {
        // The text begins in what the last items leave of their descriptor.
        byte[] last = own.remove(own.size() - 1);
        ByteWriter body = new ByteWriter().bytes(last, 0, last.length - 1);
        text.getValue().writeTo(body, Math.min(MAX_BODY - 4 - last.length, share));
        own.add(body.toByteArray());
        share -= body.size() - last.length;
        room -= body.size() - last.length;
      }
      while (own.size() < MOST_EXTENDED) {
        byte[] piece = text.getValue().take(Math.min(EXTENDED_TEXT, share - EXTENDED_HEADER));
        if (piece.length == 0) {
          break;
        }
        own.add(new ByteWriter().u8(0).u8(piece.length).bytes(piece).toByteArray());
        share -= EXTENDED_HEADER + piece.length;
        room -= EXTENDED_HEADER + piece.length;
      }
      pieces.put(text.getKey(), own);
      if (text.getValue().remaining() > 0) {
        omit("a description is cut so that its event fits in a section of 4,096 bytes");
      }
    }
    pieces.forEach(
        (language, own) -> {
          for (int i = 0; i < own.size(); i++) {
            byte[] piece = own.get(i);
            out.u8(EXTENDED_EVENT).u8(4 + piece.length).u8(i << 4 | (own.size() - 1));
            SiText.code(out, language).bytes(piece);
          }
        });
  }

  private void writeGenres(ByteWriter to) {
    Set<Integer> genres = new LinkedHashSet<>();
    for (Texts genre : content.genres()) {
      for (String name : genre.byLanguage().values()) {
        OptionalInt nibbles = GenreNames.nibblesOf(name);
        if (nibbles.isPresent()) {
          genres.add(nibbles.getAsInt());
        } else {
          omissions.add("a genre that EN 300 468 table 29 lacks is left out", name);
        }
      }
    }
    if (!genres.isEmpty()) {
      ByteWriter body = new ByteWriter();
      genres.forEach(nibbles -> body.u8(nibbles).u8(0));
      to.bytes(descriptor(CONTENT, body.toByteArray()));
    }
  }

  /** Table 81 has the ages from 4 to 18. One below that bars nobody, as no rating does. */
  private void writeRating(ByteWriter to, String country) {
    int oldest = 0;
    for (Rating rating : content.ratings()) {
      int age = rating.system().equals(Rating.AGE) ? rating.level() : RatingAges.in(rating.label());
      if (age < 0) {
        omissions.add("a rating that names no age is left out", rating.label());
      } else if (age > 18 || (age > 0 && age < 4)) {
        omissions.add("an age is brought within 4 to 18", rating.label());
      }
      oldest = Math.max(oldest, age);
    }
    if (oldest > 0) {
      SiText.code(to.u8(PARENTAL_RATING).u8(4), country).u8(Math.max(4, Math.min(oldest, 18)) - 3);
    }
  }

  private void omit(String what) {
    omissions.add(what, title.isEmpty() ? content.key().id() : title);
  }
}
