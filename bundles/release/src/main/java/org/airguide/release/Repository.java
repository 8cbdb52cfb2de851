package org.airguide.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.airguide.update.stage.Offer;
import org.airguide.update.tuf.Metadata;
import org.airguide.update.tuf.Refusal;
import org.airguide.update.tuf.Source;
import org.airguide.update.tuf.Targets;

/** A repository's folder as it stands. Reading it verifies nothing. */
public final class Repository {
  final Path folder;
  final Metadata root;
  final Metadata timestamp;
  final Metadata snapshot;
  final Metadata targets;

  public Repository(Path folder) throws IOException {
    this.folder = folder;
    if (!Files.exists(folder.resolve(Metadata.path(Metadata.TIMESTAMP, 0)))) {
      throw new IOException(folder + " is no repository; 'airguide release init' makes one");
    }
    long version = 1;
    while (Files.exists(folder.resolve(Metadata.path(Metadata.ROOT, version + 1)))) {
      version++;
    }
    root = read(Metadata.ROOT, version);
    timestamp = read(Metadata.TIMESTAMP, 0);
    snapshot = read(Metadata.SNAPSHOT, timestamp.meta(Metadata.SNAPSHOT).number("version", 1));
    targets = read(Metadata.TARGETS, snapshot.meta(Metadata.TARGETS).number("version", 1));
  }

  /** The releases that are offered, the newest first. */
  public List<Offer> offers() throws Refusal {
    return Offer.all(new Targets(targets, isConsistent()));
  }

  /** Says which role expires first, and when. */
  public String firstExpiry() {
    Metadata first =
        Collections.min(
            Arrays.asList(timestamp, snapshot, targets, root),
            Comparator.comparing(role -> role.expires));
    return "the " + first.role + " is the first to expire, at " + first.expires;
  }

  /** The paths of all that a unit of any age may need: the metadata, and then the targets. */
  List<String> paths() throws Refusal {
    List<String> paths = new ArrayList<>();
    for (long version = 1; version <= root.version; version++) {
      paths.add(Metadata.path(Metadata.ROOT, version));
    }
    for (Metadata metadata : Arrays.asList(timestamp, snapshot, targets)) {
      paths.add(path(metadata.role, metadata.version));
    }
    Targets all = new Targets(targets, isConsistent());
    for (String path : all.paths()) {
      paths.add(all.get(path).location);
    }
    return paths;
  }

  boolean isConsistent() {
    return root.signed.isTrue("consistent_snapshot");
  }

  private String path(String role, long version) {
    return role.equals(Metadata.ROOT) || isConsistent()
        ? Metadata.path(role, version)
        : "metadata/" + role + ".json";
  }

  private Metadata read(String role, long version) throws IOException {
    return new Metadata(role, Source.in(folder).require(path(role, version)));
  }
}
