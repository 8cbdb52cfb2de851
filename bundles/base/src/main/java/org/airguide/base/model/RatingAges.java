package org.airguide.base.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Rating;

/** Finds the least age that a parental rating stands for, and judges ratings by it. */
public final class RatingAges {
  /**
   * Ratings whose names have no age, without their punctuation. Where their system names none
   * either, the age is our reading of their order.
   */
  private static final Map<String, Integer> NAMED = new HashMap<>();

  static {
    String[] byAge = {
      "0 TVY TVG G U E TP AL ALL CHILDREN POURTOUS TOUSPUBLICS",
      "10 TVPG PG",
      "15 M MA",
      "17 TVMA R",
      "18 NC17 X XXX RC ADULT ADULTS"
    };
    for (String line : byAge) {
      String[] words = line.split(" ", -1);
      Arrays.stream(words, 1, words.length)
          .forEach(name -> NAMED.put(name, Integer.valueOf(words[0])));
    }
  }

  private static final Pattern US_TELEVISION =
      Pattern.compile("TV[-_ ]?(Y7|Y|G|PG|14|MA)(?:[-_ ].*|FV|[DLSV]*)");
  private static final Pattern WITH_AGE = Pattern.compile("(\\D{0,16}?)(\\d{1,2})(\\D{0,16})");
  private static final int OLDEST = 21;

  /** Beside other words, a lower number is a category's, such as "Category 3". */
  private static final int YOUNGEST_IN_WORDS = 6;

  private RatingAges() {}

  /** A rating by the highest age in these values, or with no level if none has one. */
  public static Rating rating(List<String> values, String label) {
    int age = values.stream().mapToInt(RatingAges::in).max().orElse(-1);
    return age < 0 ? new Rating("", 0, label) : new Rating(Rating.AGE, age, label);
  }

  /** The age in words such as "12", "16+", "FSK 16", "MA15+" or "TV-MA-LV", or -1. */
  public static int in(String words) {
    String upper = words.toUpperCase(Locale.ROOT);
    Matcher television = US_TELEVISION.matcher(upper);
    String plain =
        television.matches() ? "TV" + television.group(1) : upper.replaceAll("[-_ ]", "");
    Matcher number = WITH_AGE.matcher(plain);
    if (NAMED.containsKey(plain) || !number.matches()) {
      return NAMED.getOrDefault(plain, -1);
    }
    int age = Integer.parseInt(number.group(2));
    boolean isBare = number.group(1).matches("\\+?") && number.group(3).matches("\\+?");
    return age <= OLDEST && (isBare || age == 0 || age >= YOUNGEST_IN_WORDS) ? age : -1;
  }

  /** A programme's own ratings, and its service's in the systems that it has none in. */
  public static List<Rating> inForce(List<Rating> own, List<Rating> ofService) {
    if (ofService.isEmpty()) {
      return own;
    }
    List<Rating> ratings = new ArrayList<>(own);
    ofService.stream()
        .filter(general -> own.stream().noneMatch(one -> one.system().equals(general.system())))
        .forEach(ratings::add);
    return ratings;
  }

  /**
   * A viewer's limit in a rating's own system decides. Without one the age limit does, and a rating
   * whose age is not known bars.
   */
  public static boolean allows(List<Rating> ratings, Viewer viewer) {
    Map<String, Integer> limits = viewer.ratingLimits();
    for (Rating rating : ratings) {
      Integer own = limits.get(rating.system());
      Integer ageLimit = limits.get(Rating.AGE);
      if (own != null ? rating.level() > own : ageLimit != null && ageOf(rating) > ageLimit) {
        return false;
      }
    }
    return true;
  }

  /** The least age limit that allows all of these. It is past any if one's age is not known. */
  public static int leastAge(List<Rating> ratings) {
    return ratings.stream()
        .mapToInt(one -> one.system().equals(Rating.AGE) ? one.level() : ageOf(one))
        .max()
        .orElse(0);
  }

  /** Of a registered system only the name of the value tells, since its number is no age. */
  private static int ageOf(Rating rating) {
    boolean isNamed =
        rating.system().startsWith("oma:")
            && !rating.label().equals(Integer.toString(rating.level()));
    int age = isNamed ? in(rating.label()) : -1;
    return age < 0 ? Integer.MAX_VALUE : age;
  }
}
