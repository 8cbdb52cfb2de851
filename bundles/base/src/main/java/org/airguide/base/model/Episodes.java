package org.airguide.base.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.model.Texts;
import org.airguide.base.text.UntrustedText;
import org.jspecify.annotations.Nullable;

/** What a guide says of a programme's place in a series. Neither standard has a field for it. */
public final class Episodes {
  private static final String PART = "\\s*\\d*(\\s*/\\s*\\d+)?\\s*";
  private static final Pattern ZERO_BASED = Pattern.compile(PART + "\\." + PART + "\\." + PART);

  /** Head-ends in the United States use their listings provider's programme id as the content's. */
  private static final Pattern PROVIDER_ID = Pattern.compile("(?:EP|SH|MV|SP)\\d{12}");

  /** As in S02E05, S2 Ep5, 2x05, Episode 5 and #5. */
  private static final Pattern ON_SCREEN =
      Pattern.compile(
          "(?i)(?:S(?:eason|eries)? ?(\\d{1,4})[ ,.:/-]*|(\\d{1,2})(?=x))?(?:E(?:p|pisode)?\\.?|x|#) ?(\\d{1,5}(?:/\\d{1,5})?)");

  /** As French guides have it, in "Saison 1. (4/6).", and British ones, in "(S2 Ep5)". */
  private static final Pattern IN_WORDS =
      Pattern.compile(
          "(?:^|\\. )Saison (\\d{1,3})\\.(?: \\(?(\\d{1,4}(?:/\\d{1,4})?)\\)?\\.(?!\\d))?|\\(S(\\d{1,3}),? ?Ep ?(\\d{1,4}(?:/\\d{1,4})?)\\)");

  /** The system under which a feed has a series' id, for which XMLTV has no element. */
  public static final String SERIES = "series-id";

  private static final int PROVIDER_ID_LENGTH = 14;
  private static final int LONGEST_NUMBER = 100;
  private static final int LONGEST_SERIES_ID = 400;

  private Episodes() {}

  /** XMLTV's element as a private extension of a content, or an IPDC episodeTitle. */
  public static <V extends XmlView<V>> Texts titles(V content) {
    List<V> elements = extensions(content, "sub-title");
    for (V title : content.all("Title")) {
      if (title.attribute("type").orElse("").equals("episodeTitle")) {
        elements.add(title);
      }
    }
    Map<String, String> titles = new LinkedHashMap<>();
    for (V title : elements) {
      String text = UntrustedText.collapse(title.text());
      if (!text.isEmpty()) {
        titles.putIfAbsent(title.attribute("lang").orElse(""), text);
      }
    }
    return new Texts(titles);
  }

  /** XMLTV's elements as private extensions of a content, and what its id says. */
  public static <V extends XmlView<V>> Map<String, String> numbers(V content, String id) {
    Map<String, String> numbers = new LinkedHashMap<>();
    for (V element : extensions(content, "episode-num")) {
      String system = element.attribute("system").orElse("onscreen");
      String number = UntrustedText.collapse(element.text());
      if (!number.isEmpty()
          && !system.equals(SERIES)
          && number.length() <= LONGEST_NUMBER
          && (!system.equals("xmltv_ns") || ZERO_BASED.matcher(number).matches())) {
        numbers.putIfAbsent(system, number);
      }
    }
    if (id.length() == PROVIDER_ID_LENGTH && PROVIDER_ID.matcher(id).matches()) {
      numbers.putIfAbsent("dd_progid", id.substring(0, 10) + "." + id.substring(10));
    }
    String shown = numbers.getOrDefault("SxxExx", numbers.get("onscreen"));
    if (shown != null && !numbers.containsKey("xmltv_ns")) {
      Matcher parts = ON_SCREEN.matcher(shown);
      if (parts.matches()) {
        numbers.putAll(numbers(parts.group(parts.group(1) == null ? 2 : 1), parts.group(3), null));
      }
    }
    return numbers;
  }

  /** Gives {@code xmltv_ns} for numbers that count from 1, each perhaps with its total, as 4/6. */
  public static Map<String, String> numbers(
      @Nullable String season, @Nullable String episode, @Nullable String part) {
    String number = fromZero(season) + "." + fromZero(episode) + "." + fromZero(part);
    return number.length() == 2
        ? Collections.emptyMap()
        : Collections.singletonMap("xmltv_ns", number);
  }

  /** The season and the number that a description gives in a fixed form, or none. */
  public static String[] numbersIn(String description) {
    if (description.contains("Saison ") || description.contains("(S")) {
      Matcher found = IN_WORDS.matcher(description);
      if (found.find()) {
        int first = found.group(1) == null ? 3 : 1;
        return new String[] {found.group(first), Objects.toString(found.group(first + 1), "")};
      }
    }
    return new String[] {"", ""};
  }

  public static <V extends XmlView<V>> Optional<String> seriesId(V content, String id) {
    for (V element : extensions(content, "episode-num")) {
      String value = UntrustedText.collapse(element.text());
      if (element.attribute("system").orElse("").equals(SERIES)
          && !value.isEmpty()
          && value.length() <= LONGEST_SERIES_ID) {
        return Optional.of(value);
      }
    }
    return seriesIn(numbers(content, id));
  }

  /** The series that a listings provider's id or a film database's names. */
  public static Optional<String> seriesIn(Map<String, String> numbers) {
    String listed = numbers.getOrDefault("dd_progid", "");
    if (listed.length() >= 10 && (listed.startsWith("EP") || listed.startsWith("SH"))) {
      return Optional.of("SH" + listed.substring(2, 10));
    }
    for (Map.Entry<String, String> number : numbers.entrySet()) {
      if (number.getValue().startsWith("series/")) {
        return Optional.of(number.getKey() + "/" + number.getValue());
      }
    }
    return Optional.empty();
  }

  private static String fromZero(@Nullable String number) {
    if (number == null || number.isEmpty()) {
      return "";
    }
    int end = (number + "/").indexOf('/');
    int value = Integer.parseInt(number.substring(0, end));
    return value == 0 ? "" : (value - 1) + number.substring(end);
  }

  static <V extends XmlView<V>> List<V> extensions(V content, String name) {
    List<V> found = new ArrayList<>();
    for (V extensions : content.all(content.has("PrivateData") ? "PrivateData" : "PrivateExt")) {
      found.addAll(extensions.all(name));
    }
    return found;
  }
}
