package com.example.plain;

import java.io.IOException;
import java.nio.file.Paths;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.embedded.Airguide;

/** Reads a recording into a store, and lists its services. */
public final class PrintGuide {
  private PrintGuide() {}

  /** Takes a recording, and a folder for the store. */
  public static void main(String[] arguments) throws IOException {
    try (Airguide airguide = Airguide.builder().store(Paths.get(arguments[1])).start()) {
      airguide.replay(Paths.get(arguments[0]));
      for (Service service : airguide.guide().ask(view -> view.services(Viewer.ANYONE))) {
        // Names come from the air, and must not steer the terminal.
        System.out.println(service.names().toString().replaceAll("\\p{C}", " "));
      }
    }
  }
}
