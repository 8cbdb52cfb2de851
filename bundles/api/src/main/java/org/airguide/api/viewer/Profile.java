package org.airguide.api.viewer;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Key;
import org.osgi.annotation.versioning.ProviderType;

/** One viewer's choices, as they are at each call. Call what changes them outside a question. */
@ProviderType
public interface Profile {
  /** It never changes, and is safe in a URL. */
  String id();

  /** The first profile's is empty until it is set. */
  String name();

  void setName(String name) throws IOException;

  /** Language tags, best first. */
  void setLanguages(List<String> tags) throws IOException;

  /** Its languages and its age limit, for the guide's questions. */
  Viewer viewer();

  /** The highest age that a programme may be rated for. */
  OptionalInt ageLimit();

  /** Its channels among those of a question. */
  Lineup lineup(GuideView view);

  /** Takes a service that is listed now. The choice follows it, whatever ids it gets later. */
  void setFavourite(Key service, boolean favourite) throws IOException;

  void setHidden(Key service, boolean hidden) throws IOException;

  /** Moves a service to a place in {@link Lineup#services}, counted from 0. */
  void move(Key service, int position) throws IOException;

  /** Goes back to the broadcaster's order. */
  void resetOrder() throws IOException;

  /** Sets a reminder for one showing, unless it has one. */
  Reminder remind(Programme programme) throws IOException;

  /** Sets one for each new episode of a programme's series on its service. */
  Reminder remindOfSeries(Programme programme) throws IOException;

  /** Sets one for each programme whose title has these words, on any channel that is not hidden. */
  Reminder remindOfSearch(String words) throws IOException;

  /** The soonest first, as the guide stands now. Ask outside a question. */
  List<Reminder> reminders();

  /** Tells whether there was one with this id. */
  boolean cancel(String reminderId) throws IOException;
}
