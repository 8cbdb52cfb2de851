package org.airguide.ipdc.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Texts;
import org.airguide.base.model.LenientElement;
import org.airguide.base.model.PlainDescribed;

/** What Service and Content share. Their elements differ by a prefix, or by little more. */
abstract class EsgDescribedFragment extends EsgFragment implements PlainDescribed {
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
  public final Map<String, String> audioLanguages() {
    Map<String, String> tags = new LinkedHashMap<>();
    root.values(prefix + "Language").forEach(tag -> tags.put(tag, tag));
    return tags;
  }

  @Override
  public final List<String> icons() {
    List<String> uris = new ArrayList<>();
    root.all(mediaTitle())
        .forEach(title -> MediaLocator.uriOf(title.part("TitleImage")).ifPresent(uris::add));
    return uris;
  }
}
