package org.airguide.api.model;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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
}
