package org.airguide.base.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Set;
import org.airguide.api.model.Content;
import org.airguide.api.model.Credit;
import org.airguide.base.text.UntrustedText;

/**
 * A programme's year, credits and flags, from the elements that OMA, ATSC and IPDC have for them,
 * and from XMLTV's as private extensions.
 */
public final class ProductionFacts {
  /**
   * For each role: XMLTV's word, and then MPEG-7's terms and the labels of DVB's items, as {@link
   * #keyOf} gives them.
   */
  private static final String[] ROLES = {
    " director directors ralisateur ralisateurs ralisation regie ",
    " actor actors cast performer acteur acteurs interprte interprtes darsteller ",
    " writer author scriptwriter scnario drehbuch ",
    " adapter ",
    " producer executiveproducer producteur produzent ",
    " composer compositeur musik ",
    " editor ",
    " presenter anchor host prsentateur moderation moderator ",
    " commentator narrator reporter ",
    " guest guests "
  };

  private static final int MOST_CREDITS = 100;
  private static final int LONGEST_NAME = 200;

  private ProductionFacts() {}

  /** A label's ASCII letters, which are the same whichever character table it was read by. */
  public static String keyOf(String label) {
    return label.replaceAll("[^A-Za-z]", "").toLowerCase(Locale.ROOT);
  }

  public static Credit.Role roleOf(String label) {
    String word = " " + keyOf(label) + " ";
    for (String words : ROLES) {
      if (words.contains(word)) {
        return Credit.Role.valueOf(
            words.substring(1, words.indexOf(' ', 1)).toUpperCase(Locale.ROOT));
      }
    }
    return Credit.Role.OTHER;
  }

  /** Adds a credit, unless it has no name or is past the limits. */
  public static void add(List<Credit> credits, Credit.Role role, String name, String character) {
    String words = UntrustedText.collapse(name);
    if (!words.isEmpty() && words.length() <= LONGEST_NAME && credits.size() < MOST_CREDITS) {
      credits.add(
          new Credit(
              role,
              words,
              character.length() <= LONGEST_NAME ? UntrustedText.collapse(character) : ""));
    }
  }

  /** The year that a date starts with. */
  public static OptionalInt yearIn(String date) {
    String text = date.trim();
    return text.matches("(?s)(18|19|20)\\d\\d.*")
        ? OptionalInt.of(Integer.parseInt(text.substring(0, 4)))
        : OptionalInt.empty();
  }

  public static <V extends XmlView<V>> OptionalInt year(V content) {
    List<V> dates = Episodes.extensions(content, "date");
    return dates.isEmpty() ? OptionalInt.empty() : yearIn(dates.get(0).text());
  }

  public static <V extends XmlView<V>> List<Credit> credits(V content) {
    List<Credit> credits = new ArrayList<>();
    for (V list : Episodes.extensions(content, "credits")) {
      for (V one : list.all()) {
        add(credits, roleOf(one.name()), one.text(), one.attribute("role").orElse(""));
      }
    }
    for (V list : content.all("CreditsList")) {
      for (V item : list.all("CreditsItem")) {
        String term = item.attribute("role").orElse("");
        Credit.Role role = roleOf(term.substring(term.lastIndexOf(':') + 1));
        for (V agent : item.all()) {
          if (agent.name().endsWith("Name")) {
            add(credits, role, nameOf(agent), nameOf(item.part("Character")));
          }
        }
      }
    }
    return credits;
  }

  public static <V extends XmlView<V>> Set<Content.Flag> flags(V content) {
    Set<Content.Flag> flags = EnumSet.noneOf(Content.Flag.class);
    if (content.has("TextLanguage")
        || content.has("CaptionLanguage")
        || !content.within("CCComponent").isEmpty()) {
      flags.add(Content.Flag.SUBTITLES);
    }
    for (String name : Arrays.asList("AudioComponent", "Language")) {
      for (V sound : content.within(name)) {
        if (keyOf(sound.text()).contains("visuallyimpaired")
            || sound.flag("supplemental").orElse(false)) {
          flags.add(Content.Flag.AUDIO_DESCRIPTION);
        }
      }
    }
    if (!Episodes.extensions(content, "previously-shown").isEmpty()) {
      flags.add(Content.Flag.REPEAT);
    }
    return flags;
  }

  /** MPEG-7 has a person's name in parts. */
  private static <V extends XmlView<V>> String nameOf(V agent) {
    StringBuilder name = new StringBuilder(agent.text());
    agent.all().forEach(part -> name.append(' ').append(part.text()));
    return name.toString();
  }
}
