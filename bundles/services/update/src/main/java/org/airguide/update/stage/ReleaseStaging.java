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
import org.airguide.base.io.DurableFiles;
import org.airguide.update.tuf.NotYetAvailableException;
import org.airguide.update.tuf.RepositorySource;
import org.airguide.update.tuf.TargetFile;
import org.airguide.update.tuf.UpdateFinding;
import org.airguide.update.tuf.UpdateRefusedException;

/**
 * Lays a release out in a folder, from the files that the unit has and those that it must fetch.
 */
public final class ReleaseStaging implements Closeable {
  /** Room that an update leaves to the guide and to its own small files. */
  private static final long RESERVE = 1 << 20;

  public final ReleaseManifest release;
  private final Path folder;
  private final List<StagedDownload> downloads = new ArrayList<>();
  private boolean whole;

  /**
   * Keeps what the folder has of this release, parts too, and deletes all else in it.
   *
   * @param running the folder of a release whose files need not be fetched
   */
  public ReleaseStaging(ReleaseManifest release, Path folder, Optional<Path> running)
      throws IOException {
    this.release = release;
    this.folder = folder;
    Files.createDirectories(folder.resolve("bundles"));
    Set<Path> kept = new HashSet<>();
    for (Map.Entry<String, TargetFile> file : release.files.entrySet()) {
      Path path = folder.resolve(file.getKey());
      StagedDownload download = new StagedDownload(file.getValue(), path);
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
    for (StagedDownload download : downloads) {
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
   * @throws NotYetAvailableException while the source has more to bring
   */
  public void complete(RepositorySource source) throws IOException {
    if (whole) {
      return;
    }
    downloads.removeIf(StagedDownload::isDone);
    checkRoom();
    NotYetAvailableException pending = null;
    for (StagedDownload download : downloads) {
      try {
        if (!source.fetch(download.target.location, download)) {
          throw RepositorySource.missing(download.target.location);
        }
      } catch (NotYetAvailableException e) {
        pending = e;
      }
    }
    if (pending != null) {
      throw pending;
    }
    BundleResolution.check(
        "release " + release.number,
        release.levels.keySet().stream().map(folder::resolve).collect(Collectors.toList()),
        folder.resolve("resolving"));
    DurableFiles.syncFolder(folder.resolve("bundles"));
    DurableFiles.replace(folder.resolve("SHA256SUMS"), out -> out.write(release.sums()));
    DurableFiles.replace(folder.resolve(ReleaseManifest.FILE), out -> out.write(release.bytes));
    DurableFiles.replace(
        folder.resolve(ReleaseManifest.BUNDLE_LIST), out -> out.write(release.bundleList()));
    whole = true;
  }

  /** Whether the folder is a release that can be started. */
  public boolean isWhole() {
    return whole;
  }

  @Override
  public void close() {
    downloads.forEach(StagedDownload::abandon);
  }

  private void checkRoom() throws IOException {
    long needed = RESERVE;
    for (StagedDownload download : downloads) {
      needed += Math.min(download.target.length, 1L << 40) - download.offset();
    }
    long free = folder.toFile().getUsableSpace();
    if (!downloads.isEmpty() && needed > free) {
      throw new UpdateRefusedException(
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
