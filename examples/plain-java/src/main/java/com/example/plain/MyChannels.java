package com.example.plain;

import java.io.IOException;
import java.nio.file.Paths;
import org.airguide.api.viewer.Profile;
import org.airguide.api.viewer.Profiles;
import org.airguide.embedded.Airguide;

/**
 * Makes a channel a favourite, sets a reminder, and prints all that is kept. Both stay in the
 * store.
 */
public final class MyChannels {
  private MyChannels() {}

  /** Takes a recording, a folder for the store, and the words of a title to be reminded of. */
  public static void main(String[] arguments) throws IOException {
    try (Airguide airguide = Airguide.builder().store(Paths.get(arguments[1])).start()) {
      airguide.replay(Paths.get(arguments[0]));
      Profile me = airguide.service(Profiles.class).current();

      me.setFavourite(airguide.guide().ask(me::lineup).services().get(0).key(), true);
      me.remindOfSearch(arguments[2]);

      airguide
          .guide()
          .ask(me::lineup)
          .favourites()
          .forEach(one -> print("Favourite: " + one.names()));
      me.reminders()
          .forEach(
              one ->
                  print(
                      "Reminder: "
                          + one.title()
                          + ", "
                          + one.due().map(Object::toString).orElse("waiting")));
    }
  }

  /** Names come from the air, and must not steer the terminal. */
  private static void print(String line) {
    System.out.println(line.replaceAll("\\p{C}", " "));
  }
}
