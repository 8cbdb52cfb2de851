package org.airguide.launcher;

import java.nio.file.Path;

/** Lets a test in another package ask the launcher what it would start. */
public final class LauncherChoice {
  private LauncherChoice() {}

  /** The folder of the release that a start would run. */
  public static Path at(Path folder, Path factory) {
    UpdateHome home = new UpdateHome(folder, factory);
    return home.folderOf(home.choose());
  }
}
