package org.airguide.tables.psip;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.RatingAges;
import org.airguide.base.si.Section;
import org.airguide.base.si.SiDescriptor;
import org.airguide.base.xml.XmlElement;
import org.airguide.tables.TableFragment;

/**
 * One event of an EIT (A/65 6.5), with its text from the ETT. An event's id may be used again in
 * the next three hours' table, so it goes by its start.
 *
 * <pre>
 * record: length:16, the event as sent | its extended text
 * </pre>
 */
final class PsipEvent extends TableFragment implements Content {
  private static final long GPS_EPOCH = 315_964_800;
  private static final int AC3_AUDIO = 0x81;
  private static final int CAPTION_SERVICE = 0x86;
  private static final int ENHANCED_AC3_AUDIO = 0xCC;
  private static final int VISUALLY_IMPAIRED = 2;
  private static final int CONTENT_ADVISORY = 0x87;
  private static final int UNITED_STATES = 1;

  /** The values of each dimension of region 1, whose table is fixed and need not be sent. */
  private static final List<String> DIMENSIONS =
      Arrays.asList(
          ",,TV-G,TV-PG,TV-14,TV-MA",
          ",D",
          ",L",
          ",S",
          ",V",
          ",TV-Y,TV-Y7",
          ",FV",
          ",,G,PG,PG-13,R,NC-17,X,NR");

  private static final int CHILDREN = 5;
  private static final int MPAA = 7;

  final byte[] entry;
  final byte[] text;
  private final Set<Flag> flags = EnumSet.noneOf(Flag.class);
  private final Instant start;
  private final Duration length;
  private final int descriptorsAt;

  PsipEvent(FragmentRecord record) throws MalformedException {
    super(record);
    ByteReader all = new ByteReader(record.bytes());
    entry = all.bytes(all.u16());
    text = all.bytes(all.remaining());
    ByteReader in = new ByteReader(entry);
    in.skip(2);
    start = utc(in.u32(), record.context() & 0xFF);
    length = Duration.ofSeconds(in.u24() & 0xFFFFF);
    MultipleString.read(in.bytes(in.u8()), names, faults);
    descriptorsAt = in.position() + 2;
    read(in.slice(in.u16() & 0xFFF), this::take);
    MultipleString.read(text, descriptions, faults);
  }

  /** Makes one of the bytes that {@link #split} gives. */
  static PsipEvent of(Key service, int gpsUtcOffset, byte[] entry, byte[] text)
      throws MalformedException {
    byte[] bytes = new ByteWriter().u16(entry.length).bytes(entry).bytes(text).toByteArray();
    Key key = service.sibling(idOf(service, itemOf(entry, gpsUtcOffset)));
    return new PsipEvent(
        new FragmentRecord(key, 0, Span.ALWAYS, false, PsipFormat.EVENT | gpsUtcOffset, bytes));
  }

  static List<byte[]> split(Section section) throws MalformedException {
    ByteReader in = PsipFormat.body(section);
    List<byte[]> entries = new ArrayList<>();
    for (int left = in.u8(); left > 0; left--) {
      ByteWriter entry = new ByteWriter().bytes(in.bytes(9));
      int title = in.u8();
      entry.u8(title).bytes(in.bytes(title));
      int descriptors = in.u16() & 0xFFF;
      entries.add(entry.u16(descriptors).bytes(in.bytes(descriptors)).toByteArray());
    }
    return entries;
  }

  static Instant utc(long gpsSeconds, int offset) {
    return Instant.ofEpochSecond(GPS_EPOCH + gpsSeconds - offset);
  }

  /** An entry's start in UTC, and below that the 14 bits of its id. */
  static long itemOf(byte[] entry, int gpsUtcOffset) {
    long gps = (long) Section.u16(entry, 2) << 16 | Section.u16(entry, 4);
    return utc(gps, gpsUtcOffset).getEpochSecond() << 14 | eventId(entry);
  }

  static int eventId(byte[] entry) {
    return Section.u16(entry, 0) & 0x3FFF;
  }

  /** Whether its text is in the ETT of the stream that carries it. */
  static boolean hasTextHere(byte[] entry) {
    return (entry[6] >> 4 & 3) == 1;
  }

  static String idOf(Key service, long item) {
    return service.id() + ";" + (item >> 14);
  }

  @Override
  public List<String> serviceIds() {
    return Collections.singletonList(key().id().substring(0, key().id().indexOf(';')));
  }

  @Override
  public Span times() {
    return new Span(start, start.plus(length));
  }

  @Override
  public Optional<Duration> length() {
    return Optional.of(length);
  }

  @Override
  public Optional<String> globalId() {
    return Optional.empty();
  }

  @Override
  public Set<Flag> flags() {
    return Collections.unmodifiableSet(flags);
  }

  @Override
  public XmlElement tree() {
    return tree(
        "Event",
        new ByteReader(Arrays.copyOfRange(entry, descriptorsAt, entry.length)),
        "id",
        eventId(entry),
        (record.context() & 0xFF) == 0 ? "gpsStart" : "start",
        start,
        "seconds",
        length.getSeconds());
  }

  private void take(SiDescriptor descriptor) throws MalformedException {
    ByteReader in = descriptor.body();
    if (descriptor.tag == CONTENT_ADVISORY) {
      for (int regions = in.u8() & 0x3F; regions > 0; regions--) {
        advisory(in);
      }
    } else if (descriptor.tag == CAPTION_SERVICE && (in.u8() & 0x1F) > 0) {
      flags.add(Flag.SUBTITLES);
    } else if (descriptor.tag == ENHANCED_AC3_AUDIO && (in.u16() >> 3 & 7) == VISUALLY_IMPAIRED) {
      flags.add(Flag.AUDIO_DESCRIPTION);
    } else if (descriptor.tag == AC3_AUDIO && in.remaining() > 2) {
      // A/52 table A4.1, which may end after any field.
      in.skip(2);
      int mode = in.u8();
      if (mode >> 5 == VISUALLY_IMPAIRED) {
        flags.add(Flag.AUDIO_DESCRIPTION);
      }
      if (in.remaining() < 4) {
        return;
      }
      in.skip((mode >> 1 & 15) == 0 ? 3 : 2);
      in.skip(in.u8() >> 1);
      if (in.remaining() >= 4 && in.u8() >= 0x80) {
        addAudio(language(in));
      }
    }
  }

  /** One region's rating. Any but the United States' goes by the words that come with it. */
  private void advisory(ByteReader in) throws MalformedException {
    int region = in.u8();
    List<String> television = new ArrayList<>();
    List<String> film = new ArrayList<>();
    List<String> numbers = new ArrayList<>();
    for (int left = in.u8(); left > 0; left--) {
      int dimension = in.u8();
      int value = in.u8() & 15;
      numbers.add(dimension + "=" + value);
      String[] values =
          region == UNITED_STATES && dimension <= MPAA
              ? DIMENSIONS.get(dimension).split(",", -1)
              : new String[0];
      if (value < values.length && !values[value].isEmpty()) {
        // The scales come before the letters that qualify them.
        List<String> words = dimension == MPAA ? film : television;
        words.add(dimension == 0 || dimension == CHILDREN ? 0 : words.size(), values[value]);
      }
    }
    Map<String, String> words = new LinkedHashMap<>();
    MultipleString.read(
        in.bytes(in.u8()), words, region == UNITED_STATES ? new HashMap<>() : faults);
    for (List<String> values : Arrays.asList(television, film)) {
      if (!values.isEmpty()) {
        ratings.add(RatingAges.rating(values, String.join(" ", values)));
      }
    }
    if (region != UNITED_STATES && !(words.isEmpty() && numbers.isEmpty())) {
      String said = new Texts(words).toString();
      ratings.add(
          RatingAges.rating(
              Collections.singletonList(said.replaceFirst(" *\\(.*", "")),
              said.isEmpty() ? "region " + region + ": " + String.join(" ", numbers) : said));
    }
  }
}
