package org.airguide.xmltv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.airguide.xmltv.XmltvText.attribute;
import static org.airguide.xmltv.XmltvText.element;
import static org.airguide.xmltv.XmltvText.escaped;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Content;
import org.airguide.api.model.Credit;
import org.airguide.api.model.Key;
import org.airguide.api.model.Languages;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.base.io.DurableFiles;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.model.Episodes;
import org.airguide.base.time.TimeTexts;
import org.airguide.base.xml.XmlElement;
import org.jspecify.annotations.Nullable;

/** One XMLTV document, within one question to the guide. It holds one programme at a time. */
public final class XmltvWriter {
  static final String GENERATOR = "Airguide";
  private static final String NO_TITLE = "To be announced";
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuuMMddHHmmss' +0000'", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");
  private static final Pattern TERM = Pattern.compile("(?is)(urn:|tag:|\\w+://|:)\\S*");

  private final GuideView view;
  private final Viewer viewer;
  private final Map<Key, String> ids;
  private final List<Service> channels;
  private final Categories categories = new Categories();
  private final TimeTexts times = new TimeTexts(XmltvWriter::time);
  private Predicate<Programme> chosen = programme -> true;
  private Function<Service, Optional<String>> logos = service -> Optional.empty();

  /** Takes those of the services that have a programme, since validators refuse the others. */
  public XmltvWriter(GuideView view, Viewer viewer, List<Service> services) {
    this.view = view;
    this.viewer = viewer;
    // Ids are given among all services, so that a choice of some changes none.
    this.ids = ChannelIds.of(view.services(viewer));
    this.channels =
        services.stream()
            .filter(service -> ids.containsKey(service.key()) && hasProgramme(service.key()))
            .collect(Collectors.toList());
  }

  /** False for the term of an unknown vocabulary, which is a URI and names nothing to a viewer. */
  public static boolean isName(Texts genre) {
    String name = genre.toString();
    return name.indexOf(':') < 0 || !TERM.matcher(name).matches();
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
      channel(out, service);
    }
    Set<String> written = new HashSet<>();
    if (earlier.isPresent()) {
      for (Map.Entry<String, XmlElement> old : earlier.get().channels.entrySet()) {
        out.write(heard.containsKey(old.getKey()) ? "" : PreviousXmltvFile.text(old.getValue()));
      }
      earlier
          .get()
          .forEachChannel(
              (id, old) -> {
                boolean isFirst = written.add(id);
                ChannelMerge merge = new ChannelMerge(old, out);
                forEach(
                    heard.get(id),
                    fresh -> {
                      Optional<String> known = merge.advanceTo(fresh);
                      if (isFirst && known.isPresent()) {
                        out.write(known.get());
                      } else if (isFirst) {
                        programme(out, fresh);
                      }
                    });
                merge.finish();
              });
    }
    for (Map.Entry<String, Key> channel : heard.entrySet()) {
      if (written.add(channel.getKey())) {
        forEach(channel.getValue(), programme -> programme(out, programme));
      }
    }
    out.write("</tv>\n");
  }

  private void forEach(@Nullable Key service, IoConsumer<Programme> action) throws IOException {
    if (service != null) {
      OverlapSplitter splitter = new OverlapSplitter(action);
      IoConsumer.forEach(
          visitor ->
              view.programmes(service, Span.ALWAYS, one -> !chosen.test(one) || visitor.test(one)),
          splitter::take);
      splitter.finish();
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
          Writer out = new BufferedWriter(new OutputStreamWriter(bytes, UTF_8));
          writeInPlaceOf(file, out);
          out.flush();
        });
  }

  private boolean hasProgramme(Key service) {
    List<Programme> first = new ArrayList<>();
    view.programmes(service, Span.ALWAYS, one -> !first.add(one));
    return !first.isEmpty();
  }

  private void channel(Writer xml, Service service) throws IOException {
    xml.write("  <channel id=\"" + ids.get(service.key()) + "\">\n");
    boolean named = texts(xml, "display-name", service.names());
    if (!named && !element(xml, "display-name", "", service.key().id())) {
      element(xml, "display-name", "", requireNonNull(ids.get(service.key())));
    }
    // Jellyfin and Tvheadend take a display name that is a number as the channel's number.
    // Jellyfin prefers a name with no language, or with its own, so the number has the name's.
    String language =
        inViewersOrder(service.names()).stream()
            .filter(name -> !escaped(name.getValue()).isEmpty())
            .map(Map.Entry::getKey)
            .findFirst()
            .orElse("");
    element(xml, "display-name", attribute("lang", language), service.channel().orElse(""));
    List<String> pictures = new ArrayList<>();
    logos.apply(service).ifPresent(pictures::add);
    pictures.addAll(service.icons());
    view.preview(service.key(), Preview.Usage.BROWSING, viewer)
        .flatMap(Preview::pictureUri)
        .ifPresent(pictures::add);
    icons(xml, pictures);
    xml.write("  </channel>\n");
  }

  private void programme(Writer xml, Programme programme) throws IOException {
    xml.write(
        "  <programme start=\""
            + times.of(programme.start())
            + "\" stop=\""
            + times.of(programme.stop())
            + "\" channel=\""
            + ids.get(programme.service())
            + "\">\n");
    Optional<Content> content = programme.content();
    if (!content.isPresent() || !texts(xml, "title", content.get().names())) {
      element(xml, "title", attribute("lang", "en"), NO_TITLE);
    }
    if (content.isPresent()) {
      details(xml, content.get(), programme.isRepeat());
    }
    xml.write("  </programme>\n");
  }

  /** In the order of the DTD. */
  private void details(Writer xml, Content content, boolean isRepeat) throws IOException {
    texts(xml, "sub-title", content.episodeTitles());
    texts(xml, "desc", content.descriptions());
    credits(xml, content.credits());
    if (content.year().isPresent()) {
      element(xml, "date", "", Integer.toString(content.year().getAsInt()));
    }
    categories(xml, content.genres());
    Set<Content.Flag> flags = content.flags();
    if (flags.contains(Content.Flag.AUDIO_DESCRIPTION)) {
      // The element that Tvheadend has for this is not in the DTD.
      element(xml, "keyword", attribute("lang", "en"), "Audio description");
    }
    icons(xml, content.icons());
    numbers(xml, content);
    xml.write(isRepeat ? "    <previously-shown/>\n" : "");
    // It means any that the viewer can turn on, and Tvheadend takes no other type.
    xml.write(flags.contains(Content.Flag.SUBTITLES) ? "    <subtitles type=\"teletext\"/>\n" : "");
    XmltvRatings.write(xml, content.ratings());
  }

  private static void credits(Writer xml, List<Credit> given) throws IOException {
    if (given.isEmpty()) {
      return;
    }
    List<Credit> credits = new ArrayList<>(given);
    credits.removeIf(one -> one.role() == Credit.Role.OTHER || escaped(one.name()).isEmpty());
    credits.sort(Comparator.comparing(Credit::role));
    xml.write(credits.isEmpty() ? "" : "    <credits>\n");
    for (Credit credit : credits) {
      String character = credit.role() == Credit.Role.ACTOR ? credit.character() : "";
      element(
          xml.append("  "),
          credit.role().name().toLowerCase(Locale.ROOT),
          attribute("role", character),
          credit.name());
    }
    xml.write(credits.isEmpty() ? "" : "    </credits>\n");
  }

  /** Jellyfin keeps those of one language, so a name's other forms are given in its own. */
  private void categories(Writer xml, List<Texts> genres) throws IOException {
    Set<String> written = new HashSet<>();
    for (Texts genre : genres) {
      for (Map.Entry<String, String> text : inViewersOrder(genre)) {
        for (String name : categories.of(text.getValue())) {
          if (isName(genre) && written.add(text.getKey() + " " + name.toLowerCase(Locale.ROOT))) {
            element(xml, "category", attribute("lang", text.getKey()), name);
          }
        }
      }
    }
  }

  /** Tvheadend takes the end of a provider's id for the episode's number, unless one follows. */
  private static void numbers(Writer xml, Content content) throws IOException {
    Map<String, String> numbers = new LinkedHashMap<>(content.episodeNumbers());
    content
        .seriesId()
        .filter(id -> !id.equals(Episodes.seriesIn(numbers).orElse("")))
        .ifPresent(id -> numbers.put(Episodes.SERIES, id));
    String listed = numbers.remove("dd_progid");
    if (listed != null) {
      element(xml, "episode-num", attribute("system", "dd_progid"), listed);
    }
    for (Map.Entry<String, String> number : numbers.entrySet()) {
      element(xml, "episode-num", attribute("system", number.getKey()), number.getValue());
    }
  }

  /** The viewer's languages come first, since some readers take only the first text. */
  private Collection<Map.Entry<String, String>> inViewersOrder(Texts texts) {
    Collection<Map.Entry<String, String>> all = texts.byLanguage().entrySet();
    if (all.size() > 1 && !viewer.languages().isEmpty()) {
      List<Map.Entry<String, String>> sorted = new ArrayList<>(all);
      sorted.sort(
          Comparator.comparingInt(text -> Languages.rank(text.getKey(), viewer.languages())));
      all = sorted;
    }
    return all;
  }

  private boolean texts(Writer xml, String name, Texts texts) throws IOException {
    boolean any = false;
    for (Map.Entry<String, String> text : inViewersOrder(texts)) {
      any |= element(xml, name, attribute("lang", text.getKey()), text.getValue());
    }
    return any;
  }

  /** Only web addresses: a reader would open any other on its own machine. */
  private static void icons(Writer xml, List<String> uris) throws IOException {
    for (String uri : uris.size() < 2 ? uris : new LinkedHashSet<>(uris)) {
      try {
        String source = attribute("src", WebAddress.fromAir(uri).toString());
        xml.append("    <icon").append(source).append("/>\n");
      } catch (IllegalArgumentException broadcastFile) {
        // It names a file of the carousel, which a reader of the feed cannot reach.
      }
    }
  }

  private static String time(Instant time) {
    return TIME.format(time.isAfter(LATEST) ? LATEST : time);
  }
}
