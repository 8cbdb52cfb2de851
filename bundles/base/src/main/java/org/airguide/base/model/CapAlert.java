package org.airguide.base.model;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toList;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.api.model.Texts;
import org.airguide.api.notification.Alert;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlValues;
import org.jspecify.annotations.Nullable;

/**
 * An alert of the Common Alerting Protocol (OASIS CAP 1.2 and 1.1), with its info blocks taken
 * together: the union of their areas and times, and the gravest of their severities.
 */
public final class CapAlert {
  private static final int MAX_LANGUAGES = 64;
  private static final int MAX_REFERENCES = 256;

  /** Each stands at the index of its priority in A/331 table 6.12, less one. */
  private static final List<String> SEVERITIES =
      Arrays.asList("minor", "moderate", "severe", "extreme");

  /** The msgType (3.2.1). */
  public enum Type {
    ALERT,
    UPDATE,
    CANCEL,
    ACK,
    ERROR
  }

  public final String identifier;
  public final String sender;
  public final Optional<Instant> sent;
  public final Type type;
  public final Alert.Status status;

  /** In lower case, and so in the words of ATSC's audience. */
  public final String scope;

  /** What it updates or cancels, the oldest first. Each origin is a sender. */
  public final List<Key> references = new ArrayList<>();

  public final Span validity;

  private final LenientElement root;
  private final List<LenientElement> infos;

  /**
   * Reads an alert. What is missing or unknown is taken so that the alert is shown.
   *
   * @param faults hears of each such value
   */
  public CapAlert(LenientElement root, Consumer<String> faults) throws MalformedException {
    this.root = root;
    identifier =
        root.value("identifier").orElseThrow(() -> new MalformedException("it has no identifier"));
    sender = root.value("sender").orElse("");
    sent = time(root, "sent", faults);
    type = code(root, "msgType", Type.values(), faults);
    status = code(root, "status", Alert.Status.values(), faults);
    scope = word(root, "scope").isEmpty() ? "public" : word(root, "scope");
    infos = root.all("info");
    if (type == Type.UPDATE || type == Type.CANCEL) {
      readReferences(faults);
    }
    if (type == Type.CANCEL && references.isEmpty()) {
      throw new MalformedException("it cancels, but has no references");
    }
    validity =
        new Span(
            bound("effective", sent, Comparator.naturalOrder(), faults),
            bound("expires", Optional.empty(), Comparator.reverseOrder(), faults));
  }

  /** It needs only the root's name. */
  public static boolean isRoot(LenientElement root) {
    return root.is("alert")
        && (root.namespace().isEmpty()
            || root.namespace().startsWith("urn:oasis:names:tc:emergency:cap:"));
  }

  /** The authority's name, or else its identifier. */
  public String issuer() {
    return UntrustedText.collapse(values("senderName").findFirst().orElse(sender));
  }

  public Texts headlines() {
    return texts(info -> info.value("headline").orElse(info.value("event").orElse("")), " / ");
  }

  public Texts events() {
    return texts(info -> info.value("event").orElse(info.value("headline").orElse("")), " / ");
  }

  /** Descriptions with their instructions. Those for different areas each start with their area. */
  public Texts descriptions() {
    Map<String, String> all = new LinkedHashMap<>();
    byLanguage()
        .forEach(
            (language, blocks) -> {
              boolean byArea =
                  blocks.stream().map(CapAlert::areaOf).distinct().count() > 1
                      && blocks.stream().map(CapAlert::textOf).distinct().count() > 1;
              all.put(
                  language,
                  join(
                      blocks.stream()
                          .map(info -> (byArea ? areaOf(info) + ": " : "") + textOf(info)),
                      " "));
            });
    if (infos.isEmpty()) {
      all.put("", UntrustedText.collapse(root.value("note").orElse("")));
    }
    all.values().removeIf(String::isEmpty);
    return new Texts(all);
  }

  public Texts areaNames() {
    return texts(CapAlert::areaOf, "; ");
  }

  public Optional<String> severity() {
    return values("severity")
        .map(text -> text.toLowerCase(Locale.ROOT))
        .max(Comparator.comparingInt(SEVERITIES::indexOf))
        .map(UntrustedText::excerpt);
  }

  /** Its priority in the terms of A/331 table 6.12, unless it has no info block. */
  public OptionalInt priority() {
    return infos.stream().mapToInt(CapAlert::priorityOf).max();
  }

  /** The first code of each scheme. */
  public Map<String, String> eventCodes() {
    Map<String, String> codes = new LinkedHashMap<>();
    parts("eventCode")
        .forEach(
            code ->
                codes.putIfAbsent(
                    code.value("valueName").orElse(""), code.value("value").orElse("")));
    return codes;
  }

  /**
   * The distinct area blocks, each with its locations by type, under ATSC's names where it has any.
   * There are none if some info block has no area, since that one is for everywhere.
   */
  public List<Map<String, List<String>>> areas() {
    return infos.stream().allMatch(info -> info.has("area"))
        ? parts("area").map(CapAlert::locationsOf).distinct().collect(toList())
        : new ArrayList<>();
  }

  /** The locations of all areas, by type. */
  public Map<String, List<String>> locations() {
    Map<String, List<String>> all = new LinkedHashMap<>();
    for (Map<String, List<String>> area : areas()) {
      area.forEach(
          (name, some) -> all.computeIfAbsent(name, any -> new ArrayList<>()).addAll(some));
    }
    all.replaceAll((name, some) -> some.stream().distinct().collect(toList()));
    return all;
  }

  /** The distinct URLs of pages about it. */
  public List<String> pages() {
    return values("web").distinct().collect(toList());
  }

  /** The resource blocks that have a URL to fetch, by the language of their info block. */
  public Map<String, List<LenientElement>> resources() {
    Map<String, List<LenientElement>> all = new LinkedHashMap<>();
    Set<String> seen = new LinkedHashSet<>();
    byLanguage()
        .forEach(
            (language, blocks) ->
                all.put(
                    language,
                    blocks.stream()
                        .flatMap(info -> info.all("resource").stream())
                        .filter(file -> file.value("uri").filter(seen::add).isPresent())
                        .collect(toList())));
    return all;
  }

  private void readReferences(Consumer<String> faults) {
    List<String[]> triples = new ArrayList<>();
    String list =
        UntrustedText.collapse(root.value("references").orElse("")).replaceAll(" ?, ?", ",");
    for (String reference : list.isEmpty() ? new String[0] : list.split(" ", -1)) {
      String[] parts = reference.split(",", -1);
      if (parts.length != 3) {
        faults.accept(
            "the reference '"
                + UntrustedText.excerpt(reference)
                + "' is not sender,identifier,sent");
      }
      triples.add(
          parts.length == 1 ? new String[] {sender, reference, ""} : Arrays.copyOf(parts, 3));
    }
    triples.sort(
        Comparator.comparing(
            parts ->
                Optional.ofNullable(parts[2]).flatMap(XmlValues::dateTime).orElse(Instant.MAX)));
    if (triples.size() > MAX_REFERENCES) {
      faults.accept("its references are past the limit of " + MAX_REFERENCES);
      triples.subList(1, triples.size() - MAX_REFERENCES + 1).clear();
    }
    triples.forEach(parts -> references.add(new Key(parts[0], parts[1])));
  }

  /** The outermost of the info blocks' times, or null if one of them is open. */
  private @Nullable Instant bound(
      String name, Optional<Instant> fallback, Comparator<Instant> order, Consumer<String> faults) {
    List<Optional<Instant>> times =
        infos.stream()
            .map(info -> info.value(name).isPresent() ? time(info, name, faults) : fallback)
            .collect(toList());
    return times.contains(Optional.empty())
        ? null
        : times.stream().map(Optional::get).min(order).orElse(null);
  }

  private Stream<LenientElement> parts(String name) {
    return infos.stream().flatMap(info -> info.all(name).stream());
  }

  private Stream<String> values(String name) {
    return infos.stream().flatMap(info -> info.values(name).stream());
  }

  private Map<String, List<LenientElement>> byLanguage() {
    Map<String, List<LenientElement>> blocks = new LinkedHashMap<>();
    for (LenientElement info : infos) {
      String language = info.value("language").orElse("en-US");
      if (blocks.size() < MAX_LANGUAGES || blocks.containsKey(language)) {
        blocks.computeIfAbsent(language, any -> new ArrayList<>()).add(info);
      }
    }
    return blocks;
  }

  private Texts texts(Function<LenientElement, String> text, String separator) {
    Map<String, String> all = new LinkedHashMap<>();
    byLanguage().forEach((tag, blocks) -> all.put(tag, join(blocks.stream().map(text), separator)));
    all.values().removeIf(String::isEmpty);
    return new Texts(all);
  }

  private static String join(Stream<String> texts, String separator) {
    return texts
        .map(UntrustedText::collapse)
        .filter(text -> !text.isEmpty())
        .distinct()
        .collect(joining(separator));
  }

  private static String textOf(LenientElement info) {
    return join(
        Stream.of("description", "instruction").map(name -> info.value(name).orElse("")), " ");
  }

  private static String areaOf(LenientElement info) {
    return join(info.all("area").stream().map(area -> area.value("areaDesc").orElse("")), "; ");
  }

  /** Table 6.12 itself puts the EAN and Canada's "broadcast immediately" highest. */
  private static int priorityOf(LenientElement info) {
    if (has(info, "eventCode", "SAME", "EAN")
        || has(info, "parameter", "layer:SOREM:1.0:Broadcast_Immediately", "yes")) {
      return 4;
    }
    int severity = SEVERITIES.indexOf(word(info, "severity"));
    return word(info, "urgency").equals("past") ? 1 : severity < 0 ? 2 : severity + 1;
  }

  private static boolean has(LenientElement info, String element, String name, String value) {
    return info.all(element).stream()
        .anyMatch(
            pair ->
                word(pair, "valueName").equalsIgnoreCase(name)
                    && word(pair, "value").equalsIgnoreCase(value));
  }

  private static Map<String, List<String>> locationsOf(LenientElement area) {
    Map<String, List<String>> locations = new LinkedHashMap<>();
    for (String shape : Arrays.asList("polygon", "circle")) {
      locations.put(
          shape, area.values(shape).stream().map(UntrustedText::collapse).collect(toList()));
    }
    for (LenientElement code : area.all("geocode")) {
      String name = code.value("valueName").orElse("");
      String scheme =
          name.matches("(?i)SAME|FIPS6?")
              ? "FIPS"
              : name.matches("(?i)SGC|profile:CAP-CP:Location:.*") ? "SGC" : name;
      code.value("value")
          .ifPresent(locations.computeIfAbsent(scheme, any -> new ArrayList<>())::add);
    }
    locations.values().removeIf(List::isEmpty);
    return locations;
  }

  private static String word(LenientElement element, String name) {
    return element.value(name).orElse("").toLowerCase(Locale.ROOT);
  }

  /** One of some codes, or else the first of them. */
  private static <E extends Enum<E>> E code(
      LenientElement root, String name, E[] codes, Consumer<String> faults) {
    String given = word(root, name);
    for (E code : codes) {
      if (code.name().equalsIgnoreCase(given)) {
        return code;
      }
    }
    faults.accept(
        name
            + " is '"
            + UntrustedText.excerpt(given)
            + "', and is taken as "
            + NotificationFields.word(codes[0]));
    return codes[0];
  }

  private static Optional<Instant> time(
      LenientElement element, String name, Consumer<String> faults) {
    Optional<Instant> time = element.value(name).flatMap(XmlValues::dateTime);
    if (!time.isPresent()) {
      faults.accept(name + " is no time");
    }
    return time;
  }
}
