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
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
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
import org.airguide.wire.Durable;
import org.airguide.wire.Text;
import org.airguide.wire.xml.XmlWriter;

/**
 * One XMLTV document, within one question to the guide. It holds one service's programmes at a
 * time.
 */
public final class Xmltv {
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
  public Xmltv(GuideView view, Viewer viewer, List<Service> services) {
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
  public Xmltv only(Predicate<Programme> test) {
    chosen = test;
    return this;
  }

  /**
   * Gives the URL at which a broadcast logo is served. It comes before those that the guide names.
   */
  public Xmltv withLogos(Function<Service, Optional<String>> urls) {
    logos = urls;
    return this;
  }

  /** Whether it would have no programme. */
  public boolean isEmpty() {
    return channels.isEmpty();
  }

  /** Writes it, for a writer that encodes UTF-8. The same guide gives the same text. */
  public void write(Writer out) throws IOException {
    out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!DOCTYPE tv SYSTEM \"xmltv.dtd\">\n");
    out.write("<tv generator-info-name=\"Airguide\">\n");
    for (Service service : channels) {
      out.write(channel(service));
    }
    for (Service service : channels) {
      for (Programme programme : view.programmes(service.key(), Span.ALWAYS)) {
        if (chosen.test(programme)) {
          out.write(programme(programme));
        }
      }
    }
    out.write("</tv>\n");
  }

  /** Replaces a file in one step, so that a reader gets the old guide or the new, whole. */
  public void replace(Path file) throws IOException {
    if (isEmpty()) {
      throw new IOException("the guide has no programme, so " + file + " stays as it was");
    }
    Durable.replaceShared(
        file,
        bytes -> {
          Writer out = new OutputStreamWriter(bytes, UTF_8);
          write(out);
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
    texts(xml, "sub-title", Episode.titles(content));
    texts(xml, "desc", content.descriptions());
    for (Texts genre : content.genres()) {
      if (isName(genre)) {
        texts(xml, "category", genre);
      }
    }
    icons(xml, content.icons());
    Episode.numbers(content)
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

  private static String attribute(String name, String value) {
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
    String words = Text.collapse(out.toString().replace("ï¿½", ""));
    return words.chars().allMatch(Character::isSpaceChar) ? "" : words;
  }

  private static String time(Instant time) {
    return TIME.format(time.isAfter(LATEST) ? LATEST : time);
  }
}
