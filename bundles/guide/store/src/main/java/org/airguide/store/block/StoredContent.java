package org.airguide.store.block;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.model.Area;
import org.airguide.api.model.Content;
import org.airguide.api.model.Credit;
import org.airguide.api.model.Element;
import org.airguide.api.model.Key;
import org.airguide.api.model.Popularity;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Span;
import org.airguide.api.model.Terms;
import org.airguide.api.model.Texts;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;
import org.jspecify.annotations.Nullable;

/**
 * A content that answers what a listing asks from its summary. For anything else its format decodes
 * its bytes, once. It holds its block, so it outlives the question and the store.
 */
public final class StoredContent implements Content {
  private static final int EMERGENCY = 1;
  private static final int HAS_LENGTH = 2;
  private static final int HAS_GLOBAL_ID = 4;

  /** It has an audience, an area, terms, popularity, files or previews. */
  private static final int HAS_MORE = 8;

  private static final int HAS_SERIES_ID = 16;

  /** It has a year or flags. Flags are stored by name. */
  private static final int HAS_FACTS = 32;

  /** The summary, as it is stored. */
  private static final class Summary {
    final Synopsis synopsis;
    final int flags;
    final long weight;
    final Span times;
    final Optional<Duration> length;
    final Optional<String> globalId;
    final Optional<String> seriesId;
    final List<String> serviceIds = new ArrayList<>(1);
    final List<Texts> genres = new ArrayList<>();
    final List<Rating> ratings = new ArrayList<>();
    final Map<String, String> audioLanguages;
    final List<String> icons;
    final Map<String, String> episodeNumbers;
    final Set<Flag> marks = EnumSet.noneOf(Flag.class);
    int year;

    Summary(FieldReader in, String id) {
      synopsis = new Synopsis(in);
      flags = in.u8();
      weight = in.signed();
      times = in.span();
      length =
          (flags & HAS_LENGTH) == 0
              ? Optional.empty()
              : Optional.of(Duration.ofSeconds(in.signed()));
      globalId = (flags & HAS_GLOBAL_ID) == 0 ? Optional.empty() : Optional.of(in.id(id));
      for (int left = in.count(); left > 0; left--) {
        serviceIds.add(in.id(id));
      }
      for (int left = in.count(); left > 0; left--) {
        genres.add(new Texts(in.map()));
      }
      for (int left = in.count(); left > 0; left--) {
        ratings.add(new Rating(in.text(), (int) in.signed(), in.text()));
      }
      audioLanguages = in.map();
      icons = in.list();
      episodeNumbers = in.map();
      seriesId = (flags & HAS_SERIES_ID) == 0 ? Optional.empty() : Optional.of(in.text());
      if ((flags & HAS_FACTS) != 0) {
        year = (int) in.varint();
        in.list().forEach(name -> marks.add(Flag.valueOf(name)));
      }
    }
  }

  private final FragmentBlock block;
  private final int place;
  private final Key key;
  private final Span validity;
  private final boolean stale;
  private final GuideFormat format;
  private volatile @Nullable Summary summary;
  private volatile @Nullable Content whole;

  /** Takes a version that has a summary, and the format that wrote it. */
  public StoredContent(HeldVersion held, GuideFormat format) throws IOException {
    this.block = held.block;
    this.place = held.place;
    this.key = held.key();
    this.validity = held.validity();
    this.stale = held.state.missed != null;
    this.format = format;
  }

  static void write(Content content, FieldWriter out) {
    String id = content.key().id();
    Optional<Duration> length = content.length();
    Optional<String> globalId = content.globalId();
    Optional<String> seriesId = content.seriesId();
    int year = content.year().orElse(0);
    Set<Flag> marks = content.flags();
    boolean facts = year > 0 || !marks.isEmpty();
    boolean more =
        !content.audience().isEmpty()
            || content.area().isPresent()
            || !content.terms().isEmpty()
            || content.popularity().isPresent()
            || !content.files().isEmpty()
            || !content.previewIds().isEmpty();
    new Synopsis(content).write(out);
    out.u8(
        (content.isEmergency() ? EMERGENCY : 0)
            | (length.isPresent() ? HAS_LENGTH : 0)
            | (globalId.isPresent() ? HAS_GLOBAL_ID : 0)
            | (seriesId.isPresent() ? HAS_SERIES_ID : 0)
            | (facts ? HAS_FACTS : 0)
            | (more ? HAS_MORE : 0));
    out.signed(content.weight()).span(content.times());
    length.ifPresent(time -> out.signed(time.getSeconds()));
    globalId.ifPresent(global -> out.id(global, id));
    List<String> serviceIds = content.serviceIds();
    out.varint(serviceIds.size());
    serviceIds.forEach(service -> out.id(service, id));
    List<Texts> genres = content.genres();
    out.varint(genres.size());
    genres.forEach(genre -> out.map(genre.byLanguage()));
    List<Rating> ratings = content.ratings();
    out.varint(ratings.size());
    ratings.forEach(one -> out.text(one.system()).signed(one.level()).text(one.label()));
    out.map(content.audioLanguages()).list(content.icons());
    out.map(content.episodeNumbers());
    seriesId.ifPresent(out::text);
    if (facts) {
      out.varint(year).varint(marks.size());
      marks.forEach(mark -> out.text(mark.name()));
    }
  }

  @Override
  public Key key() {
    return key;
  }

  @Override
  public long version() {
    return block.version(place);
  }

  @Override
  public Span validity() {
    return validity;
  }

  @Override
  public boolean isStale() {
    return stale;
  }

  @Override
  public Element element() {
    return whole().element();
  }

  @Override
  public Set<String> references() {
    return new LinkedHashSet<>(block.slots(place).references());
  }

  @Override
  public Texts names() {
    return new Texts(block.titles(place));
  }

  @Override
  public Texts descriptions() {
    return summary().synopsis.descriptions;
  }

  @Override
  public Optional<String> globalId() {
    return summary().globalId;
  }

  @Override
  public long weight() {
    return summary().weight;
  }

  @Override
  public boolean isEmergency() {
    return (summary().flags & EMERGENCY) != 0;
  }

  @Override
  public List<Texts> genres() {
    return new ArrayList<>(summary().genres);
  }

  @Override
  public List<Rating> ratings() {
    return new ArrayList<>(summary().ratings);
  }

  @Override
  public Map<String, String> audioLanguages() {
    return new LinkedHashMap<>(summary().audioLanguages);
  }

  @Override
  public List<String> icons() {
    return new ArrayList<>(summary().icons);
  }

  @Override
  public List<String> serviceIds() {
    return new ArrayList<>(summary().serviceIds);
  }

  @Override
  public Texts episodeTitles() {
    return summary().synopsis.episodeTitles;
  }

  @Override
  public Map<String, String> episodeNumbers() {
    return new LinkedHashMap<>(summary().episodeNumbers);
  }

  @Override
  public Optional<String> seriesId() {
    return summary().seriesId;
  }

  @Override
  public OptionalInt year() {
    return summary().year == 0 ? OptionalInt.empty() : OptionalInt.of(summary().year);
  }

  @Override
  public List<Credit> credits() {
    return Collections.unmodifiableList(summary().synopsis.credits);
  }

  @Override
  public Set<Flag> flags() {
    return Collections.unmodifiableSet(summary().marks);
  }

  @Override
  public Span times() {
    return summary().times;
  }

  @Override
  public Optional<Duration> length() {
    return summary().length;
  }

  @Override
  public Map<String, Set<String>> audience() {
    return hasMore() ? whole().audience() : Collections.emptyMap();
  }

  @Override
  public Optional<Area> area() {
    return hasMore() ? whole().area() : Optional.empty();
  }

  @Override
  public List<Terms> terms() {
    return hasMore() ? whole().terms() : Collections.emptyList();
  }

  @Override
  public Optional<Popularity> popularity() {
    return hasMore() ? whole().popularity() : Optional.empty();
  }

  @Override
  public List<FileEntry> files() {
    return hasMore() ? whole().files() : Collections.emptyList();
  }

  @Override
  public Map<Preview.Usage, String> previewIds() {
    return hasMore() ? whole().previewIds() : Collections.emptyMap();
  }

  @Override
  public String toString() {
    return whole().toString();
  }

  private boolean hasMore() {
    return (summary().flags & HAS_MORE) != 0;
  }

  private Summary summary() {
    Summary read = summary;
    if (read == null) {
      read = new Summary(block.summary(place), key.id());
      summary = read;
    }
    return read;
  }

  private Content whole() {
    Content decoded = whole;
    if (decoded == null) {
      FragmentRecord record =
          new FragmentRecord(
              key, version(), validity, stale, block.context(place), block.body(place));
      try {
        decoded = (Content) format.decode(record);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      whole = decoded;
    }
    return decoded;
  }
}
