package org.airguide.base.model;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.airguide.api.model.Texts;
import org.airguide.base.text.UntrustedText;

/** What a guide says of a programme's place in a series. Neither standard has a field for it. */
public final class Episodes {
  private static final String PART = "\\s*\\d*(\\s*/\\s*\\d+)?\\s*";
  private static final Pattern ZERO_BASED = Pattern.compile(PART + "\\." + PART + "\\." + PART);

  /** Head-ends in the United States use their listings provider's programme id as the content's. */
  private static final Pattern PROVIDER_ID = Pattern.compile("(?:EP|SH|MV|SP)\\d{12}");

  private static final int PROVIDER_ID_LENGTH = 14;
  private static final int LONGEST_NUMBER = 100;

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
          && number.length() <= LONGEST_NUMBER
          && (!system.equals("xmltv_ns") || ZERO_BASED.matcher(number).matches())) {
        numbers.putIfAbsent(system, number);
      }
    }
    if (id.length() == PROVIDER_ID_LENGTH && PROVIDER_ID.matcher(id).matches()) {
      numbers.putIfAbsent("dd_progid", id.substring(0, 10) + "." + id.substring(10));
    }
    return numbers;
  }

  private static <V extends XmlView<V>> List<V> extensions(V content, String name) {
    List<V> found = new ArrayList<>();
    for (V extensions : content.all("PrivateExt")) {
      found.addAll(extensions.all(name));
    }
    return found;
  }
}
