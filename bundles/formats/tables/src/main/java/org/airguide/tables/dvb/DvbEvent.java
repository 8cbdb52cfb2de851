package org.airguide.tables.dvb;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Content;
import org.airguide.api.model.Credit;
import org.airguide.api.model.Key;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.Episodes;
import org.airguide.base.si.ContentGenres;
import org.airguide.base.si.EitSection;
import org.airguide.base.si.Section;
import org.airguide.base.si.SiDescriptor;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.tables.SectionList;
import org.airguide.tables.TableFragment;

/**
 * One event of an EIT.
 *
 * <pre>
 * record: length:8, the default authority of its CRIDs | the event as sent, with no running status
 * </pre>
 */
final class DvbEvent extends TableFragment implements Content {
  private static final int SHORT_EVENT = 0x4D;
  private static final int EXTENDED_EVENT = 0x4E;
  private static final int COMPONENT = 0x50;
  private static final int CONTENT = 0x54;
  private static final int PARENTAL_RATING = 0x55;
  private static final int CONTENT_IDENTIFIER = 0x76;

  /** The bits of a version below that which puts present/following above the schedule. */
  private static final int HASH_BITS = 29;

  private final String authority;
  private final EitSection.Event event;
  private final Map<String, EventDescription> texts = new LinkedHashMap<>(2);
  private final EventItems items = new EventItems();
  private Optional<String> programmeCrid = Optional.empty();
  private Optional<String> seriesCrid = Optional.empty();

  DvbEvent(FragmentRecord record) throws MalformedException {
    super(record);
    ByteReader in = new ByteReader(record.bytes());
    authority = new String(in.bytes(in.u8()), US_ASCII);
    event = new EitSection.Event(in);
    read(event.descriptors, this::take);
    texts.forEach(
        (language, parts) -> {
          String description = parts.join(this::text, language, items);
          if (!description.isEmpty()) {
            descriptions.put(language, description);
          }
        });
  }

  /**
   * Makes one of the bytes that {@link #split} gives. Its version follows them, so that an id that
   * is used again is never taken for a repeat.
   *
   * @param rank 1 in present/following, and 0 in the schedule
   */
  static DvbEvent of(String origin, long triplet, int rank, int characterTable, byte[] bytes)
      throws MalformedException {
    long hash = SectionList.hashOf(characterTable, Collections.singleton(bytes));
    return new DvbEvent(
        new FragmentRecord(
            new Key(origin, DvbSiFormat.eventId(DvbSiFormat.urlOf(triplet), idOf(bytes))),
            (long) rank << HASH_BITS | hash >>> (32 - HASH_BITS),
            Span.ALWAYS,
            false,
            DvbSiFormat.EVENT | characterTable,
            bytes));
  }

  /**
   * The bytes of a record for each event of a section.
   *
   * @param withStatus whether they keep the running status, which changes while the event does not
   */
  static List<byte[]> split(byte[] section, String authority, boolean withStatus)
      throws MalformedException {
    byte[] prefix = authority.getBytes(US_ASCII);
    List<byte[]> events = new ArrayList<>();
    for (ByteReader in = EitSection.events(section, section.length); in.remaining() > 0; ) {
      int from = in.position();
      in.skip(EitSection.Event.HEADER - 2);
      in.skip(in.u16() & 0xFFF);
      byte[] bytes = new byte[1 + prefix.length + in.position() - from];
      bytes[0] = (byte) prefix.length;
      System.arraycopy(prefix, 0, bytes, 1, prefix.length);
      System.arraycopy(
          section, EitSection.HEADER + from, bytes, 1 + prefix.length, in.position() - from);
      bytes[prefix.length + EitSection.Event.HEADER - 1] &= (byte) (withStatus ? 0xFF : 0x1F);
      events.add(bytes);
    }
    return events;
  }

  static long idOf(byte[] bytes) {
    return Section.u16(bytes, 1 + (bytes[0] & 0xFF));
  }

  static EitSection.Event header(byte[] bytes) throws MalformedException {
    ByteReader in = new ByteReader(bytes);
    in.skip(in.u8());
    return new EitSection.Event(in);
  }

  @Override
  public List<String> serviceIds() {
    return Collections.singletonList(key().id().substring(0, key().id().indexOf(';')));
  }

  @Override
  public Span times() {
    return new Span(
        event.start.orElse(null),
        event.start.flatMap(start -> event.duration.map(start::plus)).orElse(null));
  }

  @Override
  public Optional<Duration> length() {
    return event.duration;
  }

  @Override
  public Optional<String> globalId() {
    return programmeCrid;
  }

  @Override
  public Optional<String> seriesId() {
    return seriesCrid;
  }

  @Override
  public Texts episodeTitles() {
    return new Texts(items.episodeTitles);
  }

  @Override
  public Map<String, String> episodeNumbers() {
    String[] said = Episodes.numbersIn(descriptions().toString());
    return Episodes.numbers(
        items.season.isEmpty() ? said[0] : items.season,
        said[1].isEmpty() || !items.season.isEmpty() ? items.episode : said[1],
        items.part);
  }

  @Override
  public OptionalInt year() {
    return items.year;
  }

  @Override
  public List<Credit> credits() {
    return Collections.unmodifiableList(items.credits);
  }

  @Override
  public Set<Flag> flags() {
    return Collections.unmodifiableSet(items.flags);
  }

  @Override
  public XmlElement tree() {
    try {
      return tree(
          "Event",
          header(record.bytes()).descriptors,
          "id",
          event.id,
          "start",
          event.start.map(Instant::toString).orElse(""),
          "seconds",
          event.duration.map(time -> Long.toString(time.getSeconds())).orElse(""),
          "runningStatus",
          event.runningStatus == 0 ? "" : event.runningStatus,
          "scrambled",
          event.isScrambled,
          "programme",
          programmeCrid.orElse(""),
          "series",
          seriesCrid.orElse(""));
    } catch (MalformedException e) {
      throw new IllegalStateException("it was read before", e);
    }
  }

  private void take(SiDescriptor descriptor) throws MalformedException {
    ByteReader in = descriptor.body();
    switch (descriptor.tag) {
      case SHORT_EVENT:
        String language = language(in);
        String name = UntrustedText.collapse(text(in.bytes(in.u8())));
        if (!name.isEmpty()) {
          names.putIfAbsent(language, name);
        }
        textsIn(language).summary = in.bytes(in.u8());
        break;
      case EXTENDED_EVENT:
        int number = in.u8() >> 4;
        textsIn(language(in)).add(number, in);
        break;
      case COMPONENT:
        component(in);
        break;
      case CONTENT:
        genres(in);
        break;
      case PARENTAL_RATING:
        ratings(in);
        break;
      case CONTENT_IDENTIFIER:
        crids(in);
        break;
      default:
        break;
    }
  }

  /** Table 26, and for AC-3 table D.4. */
  private void component(ByteReader in) throws MalformedException {
    int content = in.u8();
    int stream = content & 15;
    int type = in.u8();
    in.skip(1);
    if (stream == 3 && (type == 1 || type >> 4 == 1 || type >> 4 == 2)) {
      items.flags.add(Flag.SUBTITLES);
    }
    // MPEG-1 layer 2, AC-3, HE-AAC, DTS, and AC-4 or DTS-UHD.
    if ((0xD4 >> stream & 1) != 0 || content == 0x19) {
      String language = language(in);
      addAudio(language);
      boolean ofMpeg = type == 0x40 || type == 0x47 || type == 0x48;
      // France and the United Kingdom also give it a language of its own.
      if ((stream == 2 && ofMpeg)
          || (stream == 4 && (type >> 3 & 7) == 2)
          || (stream == 6 && (ofMpeg || type == 0x44 || type == 0x49 || type == 0x4A))
          || (content == 0x19 && type >= 0x06 && type <= 0x0D)
          || language.equals("qad")
          || language.equals("nar")) {
        items.flags.add(Flag.AUDIO_DESCRIPTION);
      }
    }
  }

  private EventDescription textsIn(String language) {
    return texts.computeIfAbsent(language, any -> new EventDescription());
  }

  private void genres(ByteReader in) throws MalformedException {
    while (in.remaining() > 0) {
      ContentGenres.name(in.u16() >> 8)
          .filter(
              name -> genres.stream().noneMatch(known -> known.byLanguage().containsValue(name)))
          .ifPresent(name -> genres.add(new Texts(Collections.singletonMap("en", name))));
    }
  }

  /** Table 83. The values above it are each broadcaster's own, so their age is not known. */
  private void ratings(ByteReader in) throws MalformedException {
    while (in.remaining() > 0) {
      String country =
          new String(in.bytes(3), US_ASCII).toUpperCase(Locale.ROOT).replaceAll("[^A-Z0-9]", "");
      int rating = in.u8();
      int age = rating + 3;
      if (rating >= 1
          && rating <= 15
          && ratings.stream().noneMatch(known -> known.level() == age)) {
        ratings.add(new Rating(Rating.AGE, age, Integer.toString(age)));
      } else if (rating > 15) {
        ratings.add(
            new Rating("dvb:" + country, rating, country + " 0x" + Integer.toHexString(rating)));
      }
    }
  }

  /** TS 102 323 12.1. The United Kingdom and others add 0x30 to its types. */
  private void crids(ByteReader in) throws MalformedException {
    while (in.remaining() > 0) {
      int head = in.u8();
      if ((head & 3) != 0) {
        // It is in the content identifier table, which is not read.
        in.skip((head & 3) == 1 ? 2 : in.remaining());
        continue;
      }
      String crid =
          new String(in.bytes(in.u8()), US_ASCII)
              .toLowerCase(Locale.ROOT)
              .replaceFirst("^crid://", "");
      Optional<String> whole =
          Optional.of(
              crid.startsWith("/") && authority.isEmpty()
                  ? crid
                  : "crid://" + (crid.startsWith("/") ? authority : "") + crid);
      int type = head >> 2;
      if ((type == 1 || type == 0x31) && !programmeCrid.isPresent()) {
        programmeCrid = whole;
      } else if ((type == 2 || type == 0x32) && !seriesCrid.isPresent()) {
        seriesCrid = whole;
      }
    }
  }

  private String text(byte[] bytes) {
    return DvbService.text(bytes, record, faults);
  }
}
