package org.airguide.oma.element;

import java.util.Collections;
import org.airguide.api.model.Texts;
import org.airguide.base.xml.XmlValues;

/** Names genres. ATSC sends only a term, which is a genre code of A/65 in decimal. */
public final class Genres {
  private static final int FIRST_TERM = 32;
  private static final String[] ATSC =
      ("Education,Entertainment,Movie,News,Religious,Sports,Other,Action,Advertisement,"
              + "Animated,Anthology,Automobile,Awards,Baseball,Basketball,Bulletin,Business,"
              + "Classical,College,Combat,Comedy,Commentary,Concert,Consumer,Contemporary,Crime,"
              + "Dance,Documentary,Drama,Elementary,Erotica,Exercise,Fantasy,Farm,Fashion,Fiction,"
              + "Food,Football,Foreign,Fund Raiser,Game/Quiz,Garden,Golf,Government,Health,"
              + "High School,History,Hobby,Hockey,Home,Horror,Information,Instruction,"
              + "International,Interview,Language,Legal,Live,Local,Math,Medical,Meeting,Military,"
              + "Miniseries,Music,Mystery,National,Nature,Police,Politics,Premier,Prerecorded,"
              + "Product,Professional,Public,Racing,Reading,Repair,Repeat,Review,Romance,Science,"
              + "Series,Service,Shopping,Soap Opera,Special,Suspense,Talk,Technical,Tennis,Travel,"
              + "Variety,Video,Weather,Western,Art,Auto Racing,Aviation,Biography,Boating,Bowling,"
              + "Boxing,Cartoon,Children,Classic Film,Community,Computers,Country Music,Court,"
              + "Extreme Sports,Family,Financial,Gymnastics,Headlines,Horse Racing,"
              + "Hunting/Fishing/Outdoors,Independent,Jazz,Magazine,Motorcycle Racing,"
              + "Music/Film/Books,News-International,News-Local,News-National,News-Regional,"
              + "Olympics,Original,Performing Arts,Pets/Animals,Pop,Rock & Roll,Sci-Fi,"
              + "Self Improvement,Sitcom,Skating,Skiing,Soccer,Track/Field,True,Volleyball,"
              + "Wrestling")
          .split(",", -1);

  private Genres() {}

  public static Texts of(DialectElement genre) {
    return genre.words().isEmpty()
        ? named(genre.attribute("href").orElse(""))
        : new Texts(Collections.singletonMap(genre.language(), genre.words()));
  }

  private static Texts named(String href) {
    long index =
        XmlValues.unsigned(href.substring(href.lastIndexOf(':') + 1)).orElse(0) - FIRST_TERM;
    boolean known = href.contains("atsc.org") && index >= 0 && index < ATSC.length;
    return new Texts(Collections.singletonMap(known ? "en" : "", known ? ATSC[(int) index] : href));
  }
}
