package org.airguide.api.model;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.osgi.annotation.versioning.ProviderType;

/** What a viewer reads about a service or a piece of content. */
@ProviderType
public interface Described extends Fragment, Previewed {
  Texts names();

  Texts descriptions();

  /** The id that other guides and signalling know it by. */
  Optional<String> globalId();

  /** Lower comes first. */
  long weight();

  boolean isEmergency();

  /** Each genre's name. A term of an unknown vocabulary is given as its URI. */
  List<Texts> genres();

  List<Rating> ratings();

  /** Whom it is meant for: the values that suit, by attribute name. */
  Map<String, Set<String>> audience();

  /** Language tags of its sound tracks, by the id that a schedule may use, or else by tag. */
  Map<String, String> audioLanguages();

  Optional<Area> area();

  List<Terms> terms();

  Optional<Popularity> popularity();

  /** The URIs of its logos or pictures. The guide keeps those that were broadcast. */
  List<String> icons();
}
