package org.airguide.release;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.airguide.update.stage.ReleaseManifest;
import org.airguide.update.tuf.Sha256;
import org.airguide.update.tuf.TargetFile;

/** How the code of a release differs from one that has been published. */
public final class ReleaseDifference {
  /** The number of that one, and its settings. */
  public final long since;

  public final Path config;

  /** One line for each bundle, launcher or framework that differs. */
  public final List<String> lines = new ArrayList<>();

  /** The symbolic names of the bundles that units would lose. */
  public final Set<String> dropped = new TreeSet<>();

  ReleaseDifference(Path repository, ReleaseManifest last, ReleaseFiles next) throws IOException {
    since = last.number;
    config = repository.resolve(requireNonNull(last.files.get("config.json")).location);
    Map<String, String> before = new TreeMap<>();
    for (Map.Entry<String, TargetFile> file : last.files.entrySet()) {
      Path stored = repository.resolve(file.getValue().location);
      before.put(nameOf(file.getKey(), stored), file.getValue().sha256);
    }
    for (Map.Entry<String, Path> file : next.files.entrySet()) {
      String name = nameOf(file.getKey(), file.getValue());
      String old = before.remove(name);
      if (!name.equals("config.json") && !Sha256.of(next.read(file.getKey())).equals(old)) {
        lines.add((old == null ? "adds " : "changes ") + name);
      }
    }
    dropped.addAll(before.keySet());
    dropped.forEach(name -> lines.add("drops " + name));
  }

  private static String nameOf(String path, Path file) throws IOException {
    return ReleaseManifest.FRAME.contains(path) ? path : ReleaseFiles.identity(file)[0];
  }
}
