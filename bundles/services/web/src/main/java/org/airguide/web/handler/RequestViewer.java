package org.airguide.web.handler;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.api.viewer.Lineup;
import org.airguide.web.HttpStatusException;

/**
 * Who one request is from: the profile in use, if the receiver keeps any, and whether the PIN was
 * given.
 */
final class RequestViewer {
  /** With no age limit while it is unlocked. */
  final Viewer viewer;

  final Optional<Lineup> lineup;

  RequestViewer(Viewer viewer, Optional<Lineup> lineup) {
    this.viewer = viewer;
    this.lineup = lineup;
  }

  /** Whether nothing of a programme but its times and its rating may be given. */
  boolean bars(Programme programme) {
    return !viewer.ratingLimits().isEmpty()
        && lineup.isPresent()
        && !lineup.get().allows(programme);
  }

  /** Whether a programme has a genre. Every one has the empty genre, and a barred one no other. */
  boolean isOf(Programme programme, String genre) {
    return genre.isEmpty() || (ProgrammeJson.isOf(programme, genre) && !bars(programme));
  }

  /** Refuses the request if the programme is barred. */
  Programme admit(Programme programme) {
    if (bars(programme)) {
      throw HttpStatusException.needsPin("the programme is above the age limit");
    }
    return programme;
  }

  /**
   * The services of a list.
   *
   * @param name {@code favourites}, {@code hidden}, empty for those that are shown, or {@code all}
   *     for those and then the hidden ones
   * @param all gives the guide's own list, for a receiver without profiles
   */
  List<Service> services(String name, Supplier<List<Service>> all) {
    switch (name) {
      case "":
        return lineup.map(Lineup::services).orElseGet(all);
      case "favourites":
        return lineup.map(Lineup::favourites).orElse(Collections.emptyList());
      case "hidden":
        return lineup.map(Lineup::hidden).orElse(Collections.emptyList());
      case "all":
        List<Service> both = new ArrayList<>(services("", all));
        both.addAll(services("hidden", all));
        return both;
      default:
        throw new HttpStatusException(
            400, "list must be favourites, hidden or all, or be left out");
    }
  }
}
