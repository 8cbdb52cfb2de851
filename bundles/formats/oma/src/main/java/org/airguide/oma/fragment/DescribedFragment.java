package org.airguide.oma.fragment;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Area;
import org.airguide.api.model.Described;
import org.airguide.api.model.Popularity;
import org.airguide.api.model.Service;
import org.airguide.api.model.Texts;
import org.airguide.base.xml.XmlValues;
import org.airguide.oma.element.BroadcastArea;
import org.airguide.oma.element.DialectElement;
import org.airguide.oma.element.Genres;

/** What Service and Content share. */
abstract class DescribedFragment extends OmaFragment implements Described {
  DescribedFragment(FragmentRecord record, DialectElement root) {
    super(record, root);
  }

  @Override
  public Optional<String> globalId() {
    return root.value(this instanceof Service ? "globalServiceID" : "globalContentID");
  }

  @Override
  public boolean isEmergency() {
    return root.isSet("emergency");
  }

  @Override
  public List<Texts> genres() {
    List<Texts> genres = root.each("Genre", Genres::of);
    genres.removeIf(genre -> genre.toString().isEmpty());
    return genres;
  }

  @Override
  public Map<String, Set<String>> audience() {
    return audienceOf(root);
  }

  @Override
  public Map<String, String> audioLanguages() {
    Map<String, String> tags = new LinkedHashMap<>();
    for (DialectElement track : root.all("AudioLanguage")) {
      // The draft has the tag in xml:lang. The published form keeps that for the label's language.
      Map<String, String> given = track.attributes();
      String tag =
          given.getOrDefault(
              "languageSDPTag", track.language().isEmpty() ? track.words() : track.language());
      tags.put(given.getOrDefault("AudioLanguageID", tag), tag);
    }
    for (DialectElement component : root.part("PrivateExt").within("AudioComponent")) {
      component.attribute("language").ifPresent(tag -> tags.put(tag, tag));
    }
    return tags;
  }

  @Override
  public Optional<Area> area() {
    return root.first("BroadcastArea").map(area -> new BroadcastArea(area, isDraft()));
  }

  @Override
  public Optional<Popularity> popularity() {
    return root.first("Popularity").map(Figures::new);
  }

  @Override
  public List<String> icons() {
    List<DialectElement> icons = root.within("Icon");
    icons.addAll(root.within("ContentIcon"));
    return DialectElement.plain(icons);
  }

  private static final class Figures implements Popularity {
    private final DialectElement element;

    Figures(DialectElement element) {
      this.element = element;
    }

    @Override
    public OptionalDouble rating() {
      return element
          .value("rating")
          .flatMap(XmlValues::decimal)
          .map(value -> OptionalDouble.of(value.doubleValue()))
          .orElse(OptionalDouble.empty());
    }

    @Override
    public OptionalLong views() {
      return element.number("noOfViews");
    }

    @Override
    public OptionalLong discussions() {
      return element.number("noOfDiscussions");
    }

    @Override
    public Optional<Instant> sampled() {
      return element.value("samplingDate").flatMap(XmlValues::time);
    }
  }
}
