package org.airguide.headend.source;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.jspecify.annotations.Nullable;

/**
 * One channel of an XMLTV file and its programmes, as fragments. Ids come from its id and their
 * starts.
 */
final class XmltvChannel {
  private static final DateTimeFormatter COMPACT =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final Pattern NUMBER = Pattern.compile("(\\d{1,5})(?:[.-](\\d{1,5}))?");
  private static final Duration LAST_LENGTH = Duration.ofHours(1);

  private final String id;
  private final NavigableMap<Instant, List<Showing>> showings = new TreeMap<>();
  private @Nullable XmlElement declaration;
  private Instant lastStart = Instant.MIN;

  XmltvChannel(String id) {
    this.id = id;
  }

  /** Files that were merged declare a channel twice. The first counts. */
  void declare(XmlElement channel) {
    if (declaration == null) {
      declaration = channel;
    }
  }

  void add(XmlElement programme, ZoneId zone, Consumer<String> repairs) throws MalformedException {
    Instant start =
        XmltvTime.parse(
            programme
                .attribute("start")
                .orElseThrow(() -> new MalformedException("it has no start")),
            zone,
            programme.attribute("clumpidx").filter(index -> !index.startsWith("0")).isPresent()
                ? Instant.MIN
                : lastStart);
    String stopText = programme.attribute("stop").orElse("").trim();
    Instant stop = stopText.isEmpty() ? null : XmltvTime.parse(stopText, zone, start);
    if (start.equals(stop)) {
      repairs.accept("a programme that stops as it starts takes no air time, and is left out");
      return;
    }
    lastStart = start;
    if (stop != null && stop.isBefore(start)) {
      repairs.accept("a stop that is before its start is left out");
      stop = null;
    }
    List<Showing> sameStart = showings.computeIfAbsent(start, key -> new ArrayList<>(1));
    String first = id + "/" + COMPACT.format(start);
    Showing showing =
        new Showing(
            sameStart.isEmpty() ? first : first + "/" + (sameStart.size() + 1), programme, stop);
    if (sameStart.stream().anyMatch(other -> other.sameness == showing.sameness)) {
      repairs.accept("a programme that is listed twice is sent once");
    } else if (sameStart.size() == 100) {
      throw new MalformedException("past the limit of 100 programmes with one start");
    } else {
      sameStart.add(showing);
    }
  }

  void writeTo(TimeGroups groups, int place, Consumer<String> repairs) {
    if (declaration == null) {
      repairs.accept("a channel that is not declared is named by its id");
    }
    addService(
        declaration == null ? XmlElement.of("", "channel") : declaration, place, groups.timeless);
    Map<Instant, List<XmlElement>> quarters = new TreeMap<>();
    showings.forEach(
        (start, sameStart) -> {
          for (Showing showing : sameStart) {
            Instant stop = showing.stop != null ? showing.stop : showings.higherKey(start);
            if (stop == null) {
              stop = start.plus(showing.length.orElse(LAST_LENGTH));
              if (!showing.length.isPresent()) {
                repairs.accept("a channel's last programme has no stop, and is given an hour");
              }
            }
            groups.at(new Span(start, stop)).add(showing.contentId, showing.content);
            quarters
                .computeIfAbsent(TimeGroups.quarterOf(start), key -> new ArrayList<>())
                .add(
                    FragmentBuilder.showing(
                        showing.contentId, start, Duration.between(start, stop)));
          }
        });
    quarters.forEach(
        (start, references) ->
            groups
                .at(new Span(start, null))
                .add(
                    FragmentBuilder.unversioned(
                            "Schedule", id + "/schedule/" + COMPACT.format(start))
                        .plus(FragmentBuilder.reference("Service", id))
                        .plus(references.toArray(new XmlElement[0]))));
  }

  private void addService(XmlElement channel, int place, MutableFragmentGroup group) {
    List<XmlElement> names = texts("Name", channel.children("display-name"));
    Optional<Matcher> number =
        Stream.concat(channel.children("lcn").stream(), names.stream())
            .map(name -> NUMBER.matcher(name.text().trim()))
            .filter(Matcher::matches)
            .findFirst();
    names.sort(Comparator.comparing(name -> NUMBER.matcher(name.text()).matches()));
    List<XmlElement> parts =
        new ArrayList<>(Collections.singleton(FragmentBuilder.leaf("ServiceType", "1")));
    Set<String> languages = new HashSet<>();
    for (XmlElement name : names) {
      // Further names in one language are aliases, and a number is a name only if it is the only
      // one.
      if ((languages.isEmpty() || !NUMBER.matcher(name.text()).matches())
          && languages.add(name.attribute(XmlElement.LANG).orElse(""))) {
        parts.add(name);
      }
    }
    if (languages.isEmpty()) {
      parts.add(FragmentBuilder.leaf("Name", id));
    }
    Optional<String> icon = iconOf(channel);
    if (icon.isPresent()) {
      parts.add(FragmentBuilder.reference("PreviewData", id + "/logo").withAttribute("usage", 2));
      group.add(
          FragmentBuilder.unversioned("PreviewData", id + "/logo")
              .plus(
                  FragmentBuilder.element("Picture")
                      .plus(FragmentBuilder.leaf("PictureURI", icon.get()))));
    }
    number.ifPresent(
        found ->
            parts.add(
                FragmentBuilder.channel(found.group(1), Optional.ofNullable(found.group(2)))));
    XmlElement service =
        FragmentBuilder.unversioned("Service", id)
            .withAttribute("globalServiceID", id)
            .withChildren(parts);
    group.add(
        number.isPresent() ? service : service.withAttribute("weight", Math.min(place, 65_535)));
  }

  private List<XmlElement> contentParts(XmlElement programme) {
    List<XmlElement> parts =
        new ArrayList<>(Collections.singleton(FragmentBuilder.reference("Service", id)));
    parts.addAll(texts("Name", programme.children("title")));
    parts.addAll(descriptions(programme));
    for (XmlElement rating : programme.children("rating")) {
      parts.addAll(texts("ParentalRating", rating.children("value")));
    }
    parts.addAll(texts("Genre", programme.children("category")));
    List<XmlElement> extensions = new ArrayList<>(programme.children("sub-title"));
    extensions.addAll(programme.children("episode-num"));
    programme.child("date").ifPresent(extensions::add);
    programme.child("credits").map(XmltvChannel::credits).ifPresent(extensions::add);
    programme.child("previously-shown").ifPresent(extensions::add);
    components(programme).ifPresent(extensions::add);
    iconOf(programme)
        .ifPresent(uri -> extensions.add(FragmentBuilder.atsc("ContentIcon").withText(uri)));
    if (!extensions.isEmpty()) {
      parts.add(FragmentBuilder.element("PrivateExt").withChildren(extensions));
    }
    return parts;
  }

  /** Without each person's pictures and links. */
  private static XmlElement credits(XmlElement credits) {
    List<XmlElement> people = new ArrayList<>(credits.children());
    people.replaceAll(person -> person.withChildren(Collections.emptyList()));
    return credits.withChildren(people);
  }

  /**
   * Subtitles and audio description, as A/332 has them. XMLTV has no element for the second, so
   * Tvheadend's own counts, and the keyword that our feed has.
   */
  private static Optional<XmlElement> components(XmlElement programme) {
    List<XmlElement> components = new ArrayList<>();
    if (programme.child("audio-described").isPresent()
        || programme.children("keyword").stream()
            .anyMatch(word -> word.text().trim().matches("(?i)audio[ -]descri(ption|bed)"))) {
      components.add(FragmentBuilder.atsc("AudioComponent").withText("Visually impaired"));
    }
    if (programme.children("subtitles").stream()
        .anyMatch(one -> !one.attribute("type").orElse("").equals("deaf-signed"))) {
      components.add(FragmentBuilder.atsc("CCComponent").withText("Normal"));
    }
    return components.isEmpty()
        ? Optional.empty()
        : Optional.of(FragmentBuilder.atsc("Components").withChildren(components));
  }

  private static Optional<String> iconOf(XmlElement element) {
    return element
        .child("icon")
        .flatMap(icon -> icon.attribute("src"))
        .map(String::trim)
        .filter(uri -> !uri.isEmpty());
  }

  /** Beside one with a language, a receiver takes a description with none for a piece of it. */
  private static List<XmlElement> descriptions(XmlElement programme) {
    List<XmlElement> texts = texts("Description", programme.children("desc"));
    if (texts.stream().anyMatch(text -> text.attribute("lang").isPresent())) {
      texts.replaceAll(
          text ->
              text.attribute("lang").isPresent()
                  ? text
                  : FragmentBuilder.words("Description", "und", text.text()));
    }
    return texts;
  }

  private static List<XmlElement> texts(String name, List<XmlElement> given) {
    List<XmlElement> texts = new ArrayList<>();
    for (XmlElement one : given) {
      String text = UntrustedText.collapse(one.text());
      // XMLTV writes a locale, such as en_GB.
      String language = one.attribute("lang").orElse("").trim().replace('_', '-');
      if (!text.isEmpty()) {
        texts.add(
            language.isEmpty()
                ? FragmentBuilder.leaf(name, text)
                : FragmentBuilder.words(name, language, text));
      }
    }
    return texts;
  }

  private static Optional<Duration> lengthOf(XmlElement programme) {
    return programme
        .child("length")
        .filter(length -> length.text().trim().matches("0*[1-9]\\d{0,4}"))
        .map(
            length -> {
              String units = length.attribute("units").orElse("");
              return Duration.ofSeconds(
                  Long.parseLong(length.text().trim())
                      * (units.equals("hours") ? 3600 : units.equals("seconds") ? 1 : 60));
            });
  }

  private final class Showing {
    final String contentId;
    final byte[] content;
    final @Nullable Instant stop;
    final Optional<Duration> length;
    final long sameness;

    Showing(String contentId, XmlElement programme, @Nullable Instant stop) {
      List<XmlElement> parts = contentParts(programme);
      this.contentId = contentId;
      this.stop = stop;
      content =
          XmlWriter.document(
              FragmentBuilder.unversioned("Content", contentId)
                  .withAttribute("globalContentID", contentId)
                  .withChildren(parts));
      length = lengthOf(programme);
      sameness = KeyHash.of(parts.toString());
    }
  }
}
