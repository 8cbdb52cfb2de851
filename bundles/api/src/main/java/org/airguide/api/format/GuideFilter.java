package org.airguide.api.format;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.model.Span;
import org.jspecify.annotations.Nullable;

/** The part of a guide that a small receiver takes. An empty set limits nothing. */
public final class GuideFilter {
  public static final GuideFilter ALL =
      new GuideFilter(
          null, Collections.emptySet(), Collections.emptySet(), Collections.emptySet(), true, true);

  private final @Nullable Duration horizon;
  private final Set<String> services;
  private final Set<String> genres;
  private final Set<String> providers;
  private final boolean fetchesPictures;
  private final boolean discovers;

  /**
   * Names a part.
   *
   * @param horizon how far ahead to receive, or null for everything
   */
  public GuideFilter(
      @Nullable Duration horizon,
      Set<String> services,
      Set<String> genres,
      Set<String> providers,
      boolean fetchesPictures,
      boolean discovers) {
    this.fetchesPictures = fetchesPictures;
    this.discovers = discovers;
    this.horizon = horizon;
    this.services = new HashSet<>(services);
    this.genres = new HashSet<>(genres);
    this.providers = new HashSet<>(providers);
  }

  /** Whether to fetch the pictures that a guide names by URL. */
  public boolean fetchesPictures() {
    return fetchesPictures;
  }

  /** Whether a format may look for guides by itself, as through DNS. */
  public boolean discovers() {
    return discovers;
  }

  /** The ids of the services to take, for a format that groups them by range. */
  public Set<String> services() {
    return Collections.unmodifiableSet(services);
  }

  /** The genres to take, for a format that asks a server for them. */
  public Set<String> genres() {
    return Collections.unmodifiableSet(genres);
  }

  /** Whether to take a group about a span. While the time is unknown, all are taken. */
  public boolean takesTime(Span span, Optional<Instant> now) {
    return horizon == null
        || !now.isPresent()
        || span.overlaps(new Span(now.get(), now.get().plus(horizon)));
  }

  /** Whether to take a group for these service ids. One that names none is for everyone. */
  public boolean takesService(Set<String> ids) {
    return takes(services, ids);
  }

  public boolean takesGenre(Set<String> names) {
    return takes(genres, names);
  }

  public boolean takesProvider(Set<String> codes) {
    return takes(providers, codes);
  }

  private static boolean takes(Set<String> wanted, Set<String> offered) {
    return wanted.isEmpty()
        || offered.isEmpty()
        || wanted.stream().anyMatch(one -> offered.stream().anyMatch(one::equalsIgnoreCase));
  }
}
