package org.airguide.xmltv;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.airguide.api.model.Content;
import org.airguide.api.model.Element;
import org.airguide.api.model.Texts;
import org.airguide.base.text.UntrustedText;

/** What a guide says of a programme's place in a series. Neither standard has a field for it. */
public final class EpisodeNumber {
  private static final String PART = "\\s*\\d*(\\s*/\\s*\\d+)?\\s*";
  private static final Pattern ZERO_BASED = Pattern.compile(PART + "\\." + PART + "\\." + PART);

  /** Head-ends in the United States use their listings provider's programme id as the content's. */
  private static final Pattern PROVIDER_ID = Pattern.compile("((?:EP|SH|MV|SP)\\d{8})(\\d{4})");

  private static final int LONGEST_NUMBER = 100;

  private EpisodeNumber() {}

  /** The episode's own title: XMLTV's element as a private extension, or an IPDC episodeTitle. */
  public static Texts titles(Content content) {
    Map<String, String> byLanguage = new LinkedHashMap<>();
    Stream.concat(
            extensions(content, "sub-title"),
            content.element().children("Title").stream()
                .filter(title -> "episodeTitle".equals(title.attributes().get("type"))))
        .filter(title -> !title.text().trim().isEmpty())
        .forEach(
            title ->
                byLanguage.putIfAbsent(
                    title.attributes().getOrDefault("lang", ""),
                    UntrustedText.collapse(title.text())));
    return new Texts(byLanguage);
  }

  /** Its number in each XMLTV system, such as {@code onscreen}. */
  public static Map<String, String> numbers(Content content) {
    Map<String, String> bySystem = new LinkedHashMap<>();
    extensions(content, "episode-num")
        .forEach(
            element -> {
              String system = element.attributes().getOrDefault("system", "onscreen");
              String number = UntrustedText.collapse(element.text());
              if (!number.isEmpty()
                  && number.length() <= LONGEST_NUMBER
                  && (!system.equals("xmltv_ns") || ZERO_BASED.matcher(number).matches())) {
                bySystem.putIfAbsent(system, number);
              }
            });
    Matcher id = PROVIDER_ID.matcher(content.key().id());
    if (id.matches()) {
      bySystem.putIfAbsent("dd_progid", id.group(1) + "." + id.group(2));
    }
    return bySystem;
  }

  private static Stream<Element> extensions(Content content, String name) {
    return content.element().children("PrivateExt").stream()
        .flatMap(all -> all.children(name).stream());
  }
}
