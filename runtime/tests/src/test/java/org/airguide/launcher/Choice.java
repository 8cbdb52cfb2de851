package org.airguide.launcher;

import java.nio.file.Path;

/** Lets a test in another package ask the launcher what it would start. */
public final class Choice {
  private Choice() {}

  /** The folder of the release that a start would run. */
  public static Path at(Path folder, Path factory) {
    Home home = new Home(folder, factory);
    return home.folderOf(home.choose());
  }
}
