package org.airguide.ipdc.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Area;
import org.airguide.api.model.Described;
import org.airguide.api.model.Popularity;
import org.airguide.api.model.Texts;
import org.airguide.base.model.LenientElement;

/** What Service and Content share. Their elements differ by a prefix, or by little more. */
abstract class EsgDescribedFragment extends EsgFragment implements Described {
  private final String prefix;

  EsgDescribedFragment(FragmentRecord record, LenientElement root, String prefix) {
    super(record, root);
    this.prefix = prefix;
  }

  /** The element that has its logos or pictures. */
  abstract String mediaTitle();

  /** An id may have global scope (5.4.2), but nothing says when it does. */
  @Override
  public final Optional<String> globalId() {
    return Optional.empty();
  }

  @Override
  public final boolean isEmergency() {
    return false;
  }

  @Override
  public final List<Texts> genres() {
    List<Texts> genres =
        root.each(
            prefix.concat("Genre"),
            genre ->
                genre.value("Name").isPresent()
                    ? texts(genre, "Name")
                    : new Texts(Collections.singletonMap("", genre.attribute("href").orElse(""))));
    genres.removeIf(genre -> genre.toString().isEmpty());
    return genres;
  }

  @Override
  public final Map<String, Set<String>> audience() {
    return Collections.emptyMap();
  }

  @Override
  public final Map<String, String> audioLanguages() {
    Map<String, String> tags = new LinkedHashMap<>();
    root.values(prefix + "Language").forEach(tag -> tags.put(tag, tag));
    return tags;
  }

  @Override
  public final Optional<Area> area() {
    return Optional.empty();
  }

  @Override
  public final Optional<Popularity> popularity() {
    return Optional.empty();
  }

  @Override
  public final List<String> icons() {
    List<String> uris = new ArrayList<>();
    root.all(mediaTitle())
        .forEach(title -> MediaLocator.uriOf(title.part("TitleImage")).ifPresent(uris::add));
    return uris;
  }
}
