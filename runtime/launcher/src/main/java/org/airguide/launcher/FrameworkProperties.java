package org.airguide.launcher;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Tells the bundles where their release, their settings and the unit's data lie. */
public final class FrameworkProperties {
  private static final String DATA = "airguide.data";

  private FrameworkProperties() {}

  /** A command keeps nothing unless it is told to, and prints findings in its own way. */
  public static Map<String, String> of(Path release, boolean asService) throws IOException {
    Map<String, String> properties = new HashMap<>();
    properties.put("airguide.release", release.toString());
    properties.put("airguide.findings.log", Boolean.toString(asService));
    String data = System.getProperty(DATA);
    if (data == null) {
      data = asService ? usualData() : "";
    }
    properties.put(DATA, data);
    name(properties, "airguide.config", Optional.of(release.resolve("config.json")));
    name(
        properties,
        "airguide.settings",
        data.isEmpty() ? Optional.empty() : Optional.of(Paths.get(data, "settings.json")));
    return properties;
  }

  /** A file that the user names must be there. The usual one need not. */
  private static void name(Map<String, String> properties, String property, Optional<Path> usual)
      throws IOException {
    String chosen = System.getProperty(property);
    if (chosen == null) {
      usual.filter(Files::exists).ifPresent(file -> properties.put(property, file.toString()));
    } else if (!Files.isRegularFile(Paths.get(chosen))) {
      throw new IOException(
          "the configuration " + Paths.get(chosen).toAbsolutePath() + " is missing");
    }
  }

  /** In the home of updates, or else where the XDG Base Directory Specification keeps state. */
  private static String usualData() {
    String home = System.getProperty(UpdateHome.PROPERTY, "");
    String state = System.getenv().getOrDefault("XDG_STATE_HOME", "");
    Path folder =
        !home.isEmpty()
            ? Paths.get(home, "data").toAbsolutePath()
            : state.isEmpty()
                ? Paths.get(System.getProperty("user.home"), ".local", "state", "airguide")
                : Paths.get(state, "airguide");
    try {
      // A user with no entry in the password file has the home "?".
      if (folder.isAbsolute()) {
        return Files.createDirectories(folder).toString();
      }
    } catch (IOException unwritable) {
      // A guide that is lost at the stop is better than none.
    }
    UpdateHome.say(
        folder + " cannot be made; set " + DATA + " to a folder for what a restart must keep");
    return "";
  }
}
