package org.airguide.writers.ipdc;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.airguide.api.model.Content;
import org.airguide.api.model.Credit;
import org.airguide.base.model.Episodes;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.ProductionFacts;
import org.airguide.base.xml.XmlElement;
import org.airguide.ipdc.model.EsgTypes;

/** Writes what a content says of its episode and its makers, as parts of the ESG's Content. */
final class EpisodeXml {
  private static final String ROLES = "urn:mpeg:mpeg7:cs:RoleCS:2001:";

  private EpisodeXml() {}

  static List<XmlElement> titles(LenientElement source) {
    List<XmlElement> titles = new ArrayList<>();
    Episodes.titles(source)
        .byLanguage()
        .forEach(
            (language, text) ->
                titles.add(
                    EsgXml.element("Title", "type", "episodeTitle", "xml:lang", language)
                        .withText(text)));
    return titles;
  }

  /** What follows the languages of the sound, in the schema's order. */
  static List<XmlElement> accessAndCredits(LenientElement source) {
    List<XmlElement> parts = new ArrayList<>();
    Set<Content.Flag> flags = ProductionFacts.flags(source);
    if (flags.contains(Content.Flag.AUDIO_DESCRIPTION)) {
      String language =
          source.part("Name").attribute("lang").filter(tag -> !tag.isEmpty()).orElse("und");
      parts.add(EsgXml.element("Language", "supplemental", true).withText(language));
    }
    if (flags.contains(Content.Flag.SUBTITLES)) {
      parts.add(
          EsgXml.leaf(
              "CaptionLanguage",
              source.part("TextLanguage").attribute("languageSDPTag").orElse("und")));
    }
    List<XmlElement> items = new ArrayList<>();
    for (Credit credit : ProductionFacts.credits(source)) {
      XmlElement item =
          EsgXml.element("tva:CreditsItem", "role", termOf(credit.role()))
              .plus(person("tva:PersonName", credit.name()));
      items.add(
          credit.character().isEmpty()
              ? item
              : item.plus(person("tva:Character", credit.character())));
    }
    if (!items.isEmpty()) {
      parts.add(EsgXml.element("CreditsList").withChildren(items));
    }
    return parts;
  }

  /** What the ESG has no element for. */
  static List<XmlElement> privateData(LenientElement source) {
    String id = SourceGuideIndex.idOf(source);
    Map<String, String> numbers = Episodes.numbers(source, id);
    Episodes.seriesId(source, id)
        .filter(series -> !series.equals(Episodes.seriesIn(numbers).orElse("")))
        .ifPresent(series -> numbers.put(Episodes.SERIES, series));
    List<XmlElement> own = new ArrayList<>();
    numbers.forEach(
        (system, number) ->
            own.add(EsgXml.element("ag:episode-num", "system", system).withText(number)));
    ProductionFacts.year(source).ifPresent(year -> own.add(EsgXml.leaf("ag:date", year)));
    List<XmlElement> parts = new ArrayList<>();
    if (!own.isEmpty()) {
      parts.add(EsgXml.typed("PrivateData", "ag:EpisodeType").withChildren(own));
    }
    return parts;
  }

  /** MPEG-7 has a name in parts, which listings do not tell apart. */
  private static XmlElement person(String element, String name) {
    return EsgXml.element(element).plus(EsgXml.leaf("mpeg7:GivenName", name));
  }

  private static String termOf(Credit.Role role) {
    switch (role) {
      case DIRECTOR:
      case ACTOR:
      case PRODUCER:
      case COMPOSER:
        return ROLES + role;
      case WRITER:
        return ROLES + "AUTHOR";
      case PRESENTER:
        return ROLES + "ANCHOR";
      default:
        return EsgTypes.OWN_NAMESPACE + ":role:" + role.name().toLowerCase(Locale.ROOT);
    }
  }
}
