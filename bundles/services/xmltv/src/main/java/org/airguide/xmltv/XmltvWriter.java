package org.airguide.xmltv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.AbstractMap.SimpleEntry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Languages;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.base.io.DurableFiles;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.xmltv.PreviousXmltvFile.Listing;
import org.jspecify.annotations.Nullable;

/**
 * One XMLTV document, within one question to the guide. It holds one service's programmes at a
 * time.
 */
public final class XmltvWriter {
  static final String GENERATOR = "Airguide";
  private static final String NO_TITLE = "To be announced";
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss' +0000'", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");
  private static final Duration FIRST_LOOK = Duration.ofHours(1);
  private static final Pattern US_TELEVISION =
      Pattern.compile("(TV-(?:Y7|Y|G|PG|14|MA))(?:[ -].*)?");

  private final GuideView view;
  private final Viewer viewer;
  private final Map<Key, String> ids;
  private final List<Service> channels;
  private Predicate<Programme> chosen = programme -> true;
  private Function<Service, Optional<String>> logos = service -> Optional.empty();

  /** Takes those of the services that have a programme, since validators refuse the others. */
  public XmltvWriter(GuideView view, Viewer viewer, List<Service> services) {
    this.view = view;
    this.viewer = viewer;
    // Ids are given among all services, so that a choice of some changes none.
    this.ids = ChannelIds.of(view.services(viewer));
    Instant first = view.coverage().flatMap(Span::start).orElse(Instant.EPOCH);
    this.channels =
        services.stream()
            .filter(service -> ids.containsKey(service.key()) && hasProgramme(service.key(), first))
            .collect(Collectors.toList());
  }

  /** False for the term of an unknown vocabulary, which is a URI and names nothing to a viewer. */
  public static boolean isName(Texts genre) {
    return !genre.toString().matches("(?is)(urn:|tag:|\\w+://|:)\\S*");
  }

  /** Leaves out the programmes that fail a test. */
  public XmltvWriter only(Predicate<Programme> test) {
    chosen = test;
    return this;
  }

  /**
   * Gives the URL at which a broadcast logo is served. It comes before those that the guide names.
   */
  public XmltvWriter withLogos(Function<Service, Optional<String>> urls) {
    logos = urls;
    return this;
  }

  /** Whether it would have no programme. */
  public boolean isEmpty() {
    return channels.isEmpty();
  }

  /** Writes it, for a writer that encodes UTF-8. The same guide gives the same text. */
  public void write(Writer out) throws IOException {
    write(out, Optional.empty());
  }

  /**
   * Writes it to take the place of a file. While the guide is incomplete, the file's programmes
   * that are still to come stay, unless the guide has something else at their time.
   */
  public void writeInPlaceOf(Path file, Writer out) throws IOException {
    write(
        out,
        view.completeness().isComplete()
            ? Optional.empty()
            : PreviousXmltvFile.read(file, view.time().orElse(Instant.EPOCH)));
  }

  private void write(Writer out, Optional<PreviousXmltvFile> earlier) throws IOException {
    out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!DOCTYPE tv SYSTEM \"xmltv.dtd\">\n");
    out.write("<tv generator-info-name=\"" + GENERATOR + "\">\n");
    Map<String, Key> heard = new LinkedHashMap<>();
    for (Service service : channels) {
      heard.put(ids.get(service.key()), service.key());
      out.write(channel(service));
    }
    Set<String> written = new HashSet<>();
    if (earlier.isPresent()) {
      for (Map.Entry<String, XmlElement> old : earlier.get().channels.entrySet()) {
        out.write(heard.containsKey(old.getKey()) ? "" : PreviousXmltvFile.text(old.getValue()));
      }
      earlier
          .get()
          .forEachChannel((id, old) -> merge(programmes(heard.get(id)), written.add(id), old, out));
    }
    for (Map.Entry<String, Key> channel : heard.entrySet()) {
      if (written.add(channel.getKey())) {
        for (Programme programme : programmes(channel.getValue())) {
          out.write(programme(programme));
        }
      }
    }
    out.write("</tv>\n");
  }

  private List<Programme> programmes(@Nullable Key service) {
    return service == null
        ? Collections.emptyList()
        : view.programmes(service, Span.ALWAYS).stream()
            .filter(chosen)
            .collect(Collectors.toList());
  }

  /**
   * Writes old programmes into the gaps between the new, and in place of those whose descriptions
   * have not arrived.
   *
   * @param isFirst false if the new ones have been written already
   */
  private void merge(List<Programme> fresh, boolean isFirst, List<Listing> old, Writer out)
      throws IOException {
    NavigableMap<Instant, Instant> taken = new TreeMap<>();
    Map<Span, Listing> byTime = new HashMap<>();
    old.forEach(one -> byTime.put(new Span(one.start, one.stop), one));
    List<Map.Entry<Instant, String>> texts = new ArrayList<>();
    Instant latest = Instant.MIN;
    for (Programme one : fresh) {
      latest = one.stop().isAfter(latest) ? one.stop() : latest;
      taken.put(one.start(), latest);
      Listing known =
          one.content().isPresent() ? null : byTime.get(new Span(one.start(), one.stop()));
      if (isFirst) {
        texts.add(
            new SimpleEntry<>(
                one.start(),
                known == null ? programme(one) : PreviousXmltvFile.text(known.element)));
      }
    }
    for (Listing one : old) {
      Map.Entry<Instant, Instant> before = taken.lowerEntry(one.stop);
      if (!taken.containsKey(one.start)
          && (before == null || !before.getValue().isAfter(one.start))) {
        texts.add(new SimpleEntry<>(one.start, PreviousXmltvFile.text(one.element)));
      }
    }
    texts.sort(Map.Entry.comparingByKey());
    for (Map.Entry<Instant, String> text : texts) {
      out.write(text.getValue());
    }
  }

  /** Replaces a file in one step, so that a reader gets the old guide or the new, whole. */
  public void replace(Path file) throws IOException {
    if (isEmpty()) {
      throw new IOException("the guide has no programme, so " + file + " stays as it was");
    }
    DurableFiles.replaceShared(
        file,
        bytes -> {
          Writer out = new OutputStreamWriter(bytes, UTF_8);
          writeInPlaceOf(file, out);
          out.flush();
        });
  }

  /** Looks ever further ahead, since each programme that is listed is decoded. */
  private boolean hasProgramme(Key service, Instant first) {
    for (Duration look = FIRST_LOOK; look.toDays() < 32; look = look.multipliedBy(4)) {
      if (!view.programmes(service, new Span(null, first.plus(look))).isEmpty()) {
        return true;
      }
    }
    return !view.programmes(service, Span.ALWAYS).isEmpty();
  }

  private String channel(Service service) {
    StringBuilder xml = new StringBuilder("  <channel id=\"" + ids.get(service.key()) + "\">\n");
    boolean named = texts(xml, "display-name", service.names());
    if (!named && !element(xml, "display-name", "", service.key().id())) {
      element(xml, "display-name", "", requireNonNull(ids.get(service.key())));
    }
    // Jellyfin and Tvheadend take a display name that is a number as the channel's number.
    service.channel().ifPresent(number -> element(xml, "display-name", "", number));
    List<String> pictures = new ArrayList<>();
    logos.apply(service).ifPresent(pictures::add);
    pictures.addAll(service.icons());
    view.preview(service.key(), Preview.Usage.BROWSING, viewer)
        .flatMap(Preview::pictureUri)
        .ifPresent(pictures::add);
    icons(xml, pictures);
    return xml.append("  </channel>\n").toString();
  }

  private String programme(Programme programme) {
    StringBuilder xml =
        new StringBuilder("  <programme start=\"")
            .append(time(programme.start()))
            .append("\" stop=\"")
            .append(time(programme.stop()))
            .append("\" channel=\"")
            .append(ids.get(programme.service()))
            .append("\">\n");
    Optional<Content> content = programme.content();
    if (!content.isPresent() || !texts(xml, "title", content.get().names())) {
      element(xml, "title", attribute("lang", "en"), NO_TITLE);
    }
    content.ifPresent(known -> details(xml, known));
    return xml.append("  </programme>\n").toString();
  }

  /** In the order of the DTD. */
  private void details(StringBuilder xml, Content content) {
    texts(xml, "sub-title", EpisodeNumber.titles(content));
    texts(xml, "desc", content.descriptions());
    for (Texts genre : content.genres()) {
      if (isName(genre)) {
        texts(xml, "category", genre);
      }
    }
    icons(xml, content.icons());
    EpisodeNumber.numbers(content)
        .forEach(
            (system, number) -> element(xml, "episode-num", attribute("system", system), number));
    for (Rating rating : content.ratings()) {
      Matcher american = US_TELEVISION.matcher(rating.label());
      String value = clean(american.matches() ? american.group(1) : rating.label());
      String system =
          american.matches() ? "VCHIP" : rating.system().equals(Rating.AGE) ? "" : rating.system();
      if (!value.isEmpty()) {
        xml.append("    <rating")
            .append(attribute("system", system))
            .append("><value>")
            .append(XmlWriter.escape(value))
            .append("</value></rating>\n");
      }
    }
  }

  /** The viewer's languages come first, since some readers take only the first text. */
  private boolean texts(StringBuilder xml, String name, Texts texts) {
    List<Map.Entry<String, String>> all = new ArrayList<>(texts.byLanguage().entrySet());
    all.sort(Comparator.comparingInt(text -> Languages.rank(text.getKey(), viewer.languages())));
    boolean any = false;
    for (Map.Entry<String, String> text : all) {
      any |= element(xml, name, attribute("lang", text.getKey()), text.getValue());
    }
    return any;
  }

  /** Only web addresses: a reader would open any other on its own machine. */
  private static void icons(StringBuilder xml, List<String> uris) {
    for (String uri : new LinkedHashSet<>(uris)) {
      try {
        String source = attribute("src", WebAddress.fromAir(uri).toString());
        xml.append("    <icon").append(source).append("/>\n");
      } catch (IllegalArgumentException broadcastFile) {
        // It names a file of the carousel, which a reader of the feed cannot reach.
      }
    }
  }

  private static boolean element(StringBuilder xml, String name, String attributes, String text) {
    String clean = clean(text);
    if (!clean.isEmpty()) {
      xml.append("    <")
          .append(name)
          .append(attributes)
          .append('>')
          .append(XmlWriter.escape(clean))
          .append("</")
          .append(name)
          .append(">\n");
    }
    return !clean.isEmpty();
  }

  static String attribute(String name, String value) {
    String clean = clean(value);
    return clean.isEmpty() ? "" : " " + name + "=\"" + XmlWriter.escape(clean) + "\"";
  }

  /** Drops what XML forbids, and the C1 controls and U+FFFD that XMLTV's validator refuses. */
  static String clean(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      i += Character.charCount(c);
      if (Character.isWhitespace(c) || c == 0x85) {
        out.append(' ');
      } else if (!Character.isISOControl(c)
          && Character.getType(c) != Character.SURROGATE
          && (c < 0xFFFD || c > 0xFFFF)) {
        out.appendCodePoint(c);
      }
    }
    // U+FFFD that has been through Latin-1 once more.
    String words = UntrustedText.collapse(out.toString().replace("ï¿½", ""));
    return words.chars().allMatch(Character::isSpaceChar) ? "" : words;
  }

  private static String time(Instant time) {
    return TIME.format(time.isAfter(LATEST) ? LATEST : time);
  }
}
