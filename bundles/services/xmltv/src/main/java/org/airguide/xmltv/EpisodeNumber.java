package org.airguide.xmltv;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.airguide.api.model.Content;
import org.airguide.api.model.Element;
import org.airguide.api.model.Texts;
import org.airguide.base.text.UntrustedText;

/** What a guide says of a programme's place in a series. Neither standard has a field for it. */
public final class EpisodeNumber {
  private static final String PART = "\\s*\\d*(\\s*/\\s*\\d+)?\\s*";
  private static final Pattern ZERO_BASED = Pattern.compile(PART + "\\." + PART + "\\." + PART);

  /** Head-ends in the United States use their listings provider's programme id as the content's. */
  private static final Pattern PROVIDER_ID = Pattern.compile("(?:EP|SH|MV|SP)\\d{12}");

  private static final int PROVIDER_ID_LENGTH = 14;

  private static final int LONGEST_NUMBER = 100;

  private final Map<String, String> titles = new LinkedHashMap<>();
  private final Map<String, String> numbers = new LinkedHashMap<>();

  public EpisodeNumber(Content content) {
    Element root = content.element();
    for (Element extensions : root.children("PrivateExt")) {
      extensions.children("sub-title").forEach(this::addTitle);
      extensions.children("episode-num").forEach(this::addNumber);
    }
    for (Element title : root.children("Title")) {
      if ("episodeTitle".equals(title.attributes().get("type"))) {
        addTitle(title);
      }
    }
    String id = content.key().id();
    if (id.length() == PROVIDER_ID_LENGTH && PROVIDER_ID.matcher(id).matches()) {
      numbers.putIfAbsent("dd_progid", id.substring(0, 10) + "." + id.substring(10));
    }
  }

  /** The episode's own title: XMLTV's element as a private extension, or an IPDC episodeTitle. */
  public Texts titles() {
    return new Texts(titles);
  }

  /** Its number in each XMLTV system, such as {@code onscreen}. */
  public Map<String, String> numbers() {
    return numbers;
  }

  private void addTitle(Element title) {
    if (!title.text().trim().isEmpty()) {
      titles.putIfAbsent(
          title.attributes().getOrDefault("lang", ""), UntrustedText.collapse(title.text()));
    }
  }

  private void addNumber(Element element) {
    String system = element.attributes().getOrDefault("system", "onscreen");
    String number = UntrustedText.collapse(element.text());
    if (!number.isEmpty()
        && number.length() <= LONGEST_NUMBER
        && (!system.equals("xmltv_ns") || ZERO_BASED.matcher(number).matches())) {
      numbers.putIfAbsent(system, number);
    }
  }
}
