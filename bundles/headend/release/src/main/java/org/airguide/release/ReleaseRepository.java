package org.airguide.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.airguide.update.stage.ReleaseOffer;
import org.airguide.update.tuf.RepositorySource;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.update.tuf.TargetsMetadata;
import org.airguide.update.tuf.UpdateRefusedException;

/** A repository's folder as it stands. Reading it verifies nothing. */
public final class ReleaseRepository {
  final Path folder;
  final RoleMetadata root;
  final RoleMetadata timestamp;
  final RoleMetadata snapshot;
  final RoleMetadata targets;

  public ReleaseRepository(Path folder) throws IOException {
    this.folder = folder;
    if (!Files.exists(folder.resolve(RoleMetadata.path(RoleMetadata.TIMESTAMP, 0)))) {
      throw new IOException(folder + " is no repository; 'airguide release init' makes one");
    }
    long version = 1;
    while (Files.exists(folder.resolve(RoleMetadata.path(RoleMetadata.ROOT, version + 1)))) {
      version++;
    }
    root = read(RoleMetadata.ROOT, version);
    timestamp = read(RoleMetadata.TIMESTAMP, 0);
    snapshot =
        read(RoleMetadata.SNAPSHOT, timestamp.meta(RoleMetadata.SNAPSHOT).number("version", 1));
    targets = read(RoleMetadata.TARGETS, snapshot.meta(RoleMetadata.TARGETS).number("version", 1));
  }

  /** The releases that are offered, the newest first. */
  public List<ReleaseOffer> offers() throws UpdateRefusedException {
    return ReleaseOffer.all(new TargetsMetadata(targets, isConsistent()));
  }

  /** Says which role expires first, and when. */
  public String firstExpiry() {
    RoleMetadata first =
        Collections.min(
            Arrays.asList(timestamp, snapshot, targets, root),
            Comparator.comparing(role -> role.expires));
    return "the " + first.role + " is the first to expire, at " + first.expires;
  }

  /** The paths of all that a unit of any age may need: the metadata, and then the targets. */
  List<String> paths() throws UpdateRefusedException {
    List<String> paths = new ArrayList<>();
    for (long version = 1; version <= root.version; version++) {
      paths.add(RoleMetadata.path(RoleMetadata.ROOT, version));
    }
    for (RoleMetadata metadata : Arrays.asList(timestamp, snapshot, targets)) {
      paths.add(path(metadata.role, metadata.version));
    }
    TargetsMetadata all = new TargetsMetadata(targets, isConsistent());
    for (String path : all.paths()) {
      paths.add(all.get(path).location);
    }
    return paths;
  }

  boolean isConsistent() {
    return root.signed.isTrue("consistent_snapshot");
  }

  private String path(String role, long version) {
    return role.equals(RoleMetadata.ROOT) || isConsistent()
        ? RoleMetadata.path(role, version)
        : "metadata/" + role + ".json";
  }

  private RoleMetadata read(String role, long version) throws IOException {
    return new RoleMetadata(role, RepositorySource.in(folder).require(path(role, version)));
  }
}
