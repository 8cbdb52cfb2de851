package org.airguide.api.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.MissingResourceException;

/**
 * Matches language tags as broadcasters write them: {@code de}, {@code deu}, {@code ger}, {@code
 * de-AT}.
 */
public final class Languages {
  // ISO 639-2 has a second, bibliographic code for these twenty languages.
  private static final List<String> BIBLIOGRAPHIC =
      Arrays.asList(
          ("alb sqi arm hye baq eus bur mya chi zho cze ces dut nld fre fra geo kat ger deu gre ell "
                  + "ice isl mac mkd mao mri may msa per fas rum ron slo slk tib bod wel cym")
              .split(" ", -1));

  private Languages() {}

  /**
   * How well a tag suits a list of preferences. Lower is better: an earlier preference beats a
   * later one, and the very tag beats another variety of its language.
   *
   * @return {@link Integer#MAX_VALUE} if it suits none
   */
  public static int rank(String tag, List<String> preferred) {
    for (int i = 0; i < preferred.size() && !tag.isEmpty(); i++) {
      if (tag.replace('_', '-').equalsIgnoreCase(preferred.get(i).replace('_', '-'))) {
        return 2 * i;
      }
      if (primary(tag).equals(primary(preferred.get(i)))) {
        return 2 * i + 1;
      }
    }
    return Integer.MAX_VALUE;
  }

  /**
   * The tag for a code of ISO 639-2, as tables send it: two letters if it has them, or empty for
   * none.
   */
  public static String tagOf(String code) {
    String lower = code.toLowerCase(Locale.ROOT);
    return lower.length() != 3
            || lower.equals("und")
            || !lower.chars().allMatch(c -> c >= 'a' && c <= 'z')
        ? ""
        : TwoLetters.BY_CODE.getOrDefault(lower, lower);
  }

  private static String primary(String tag) {
    String code = tag.toLowerCase(Locale.ROOT).split("[-_]", -1)[0];
    int at = BIBLIOGRAPHIC.indexOf(code);
    if (at >= 0) {
      return BIBLIOGRAPHIC.get(at | 1);
    }
    try {
      return code.length() == 2 ? Locale.forLanguageTag(code).getISO3Language() : code;
    } catch (MissingResourceException e) {
      return code;
    }
  }

  private static final class TwoLetters {
    static final Map<String, String> BY_CODE = new HashMap<>();

    static {
      for (String tag : Locale.getISOLanguages()) {
        // That gives the present tag for an old one, such as "he" for "iw".
        BY_CODE.put(primary(tag), Locale.forLanguageTag(tag).toLanguageTag());
      }
      for (int i = 0; i < BIBLIOGRAPHIC.size(); i += 2) {
        BY_CODE.put(BIBLIOGRAPHIC.get(i), BY_CODE.getOrDefault(BIBLIOGRAPHIC.get(i + 1), ""));
      }
      BY_CODE.put("ron", "ro");
      BY_CODE.put("rum", "ro");
    }
  }
}
