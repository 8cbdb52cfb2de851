package org.airguide.update.stage;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.update.tuf.Pending;
import org.airguide.update.tuf.Refusal;
import org.airguide.update.tuf.Source;
import org.airguide.update.tuf.Target;
import org.airguide.update.tuf.UpdateFinding;
import org.airguide.wire.Durable;

/**
 * Lays a release out in a folder, from the files that the unit has and those that it must fetch.
 */
public final class Staging implements Closeable {
  /** Room that an update leaves to the guide and to its own small files. */
  private static final long RESERVE = 1 << 20;

  public final Release release;
  private final Path folder;
  private final List<Download> downloads = new ArrayList<>();
  private boolean whole;

  /**
   * Keeps what the folder has of this release, parts too, and deletes all else in it.
   *
   * @param running the folder of a release whose files need not be fetched
   */
  public Staging(Release release, Path folder, Optional<Path> running) throws IOException {
    this.release = release;
    this.folder = folder;
    Files.createDirectories(folder.resolve("bundles"));
    Set<Path> kept = new HashSet<>();
    for (Map.Entry<String, Target> file : release.files.entrySet()) {
      Path path = folder.resolve(file.getKey());
      Download download = new Download(file.getValue(), path);
      if (file.getValue().isIn(path)) {
        kept.add(path);
      } else {
        downloads.add(download);
        kept.add(download.part);
      }
    }
    for (Path stray : filesIn(folder)) {
      if (!kept.contains(stray)) {
        Files.delete(stray);
      }
    }
    List<Path> present = running.isPresent() ? filesIn(running.get()) : Collections.emptyList();
    for (Download download : downloads) {
      for (Path path : present) {
        if (!download.isDone() && download.target.isIn(path)) {
          download.adopt(path);
        }
      }
    }
  }

  /**
   * Fetches what is lacking, and checks that the bundles resolve.
   *
   * @throws Pending while the source has more to bring
   */
  public void complete(Source source) throws IOException {
    if (whole) {
      return;
    }
    downloads.removeIf(Download::isDone);
    checkRoom();
    Pending pending = null;
    for (Download download : downloads) {
      try {
        if (!source.fetch(download.target.location, download)) {
          throw Source.missing(download.target.location);
        }
      } catch (Pending e) {
        pending = e;
      }
    }
    if (pending != null) {
      throw pending;
    }
    Resolution.check(
        "release " + release.number,
        release.levels.keySet().stream().map(folder::resolve).collect(Collectors.toList()),
        folder.resolve("resolving"));
    Durable.syncFolder(folder.resolve("bundles"));
    Durable.replace(folder.resolve("SHA256SUMS"), out -> out.write(release.sums()));
    Durable.replace(folder.resolve(Release.FILE), out -> out.write(release.bytes));
    Durable.replace(folder.resolve(Release.BUNDLE_LIST), out -> out.write(release.bundleList()));
    whole = true;
  }

  /** Whether the folder is a release that can be started. */
  public boolean isWhole() {
    return whole;
  }

  @Override
  public void close() {
    downloads.forEach(Download::abandon);
  }

  private void checkRoom() throws IOException {
    long needed = RESERVE;
    for (Download download : downloads) {
      needed += Math.min(download.target.length, 1L << 40) - download.offset();
    }
    long free = folder.toFile().getUsableSpace();
    if (!downloads.isEmpty() && needed > free) {
      throw new Refusal(
          UpdateFinding.NO_SPACE,
          "release " + release.number + " needs " + needed + " bytes, and " + free + " are free");
    }
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder, 2)) {
      return all.filter(Files::isRegularFile).collect(Collectors.toList());
    }
  }
}
