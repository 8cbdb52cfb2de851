package org.airguide.release;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import org.airguide.base.io.TemporaryFolder;
import org.airguide.update.stage.ReleaseManifest;
import org.airguide.update.stage.ReleaseOffer;
import org.airguide.update.stage.ReleaseStaging;
import org.airguide.update.tuf.RepositorySource;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.update.tuf.TargetsMetadata;
import org.airguide.update.tuf.TrustedMetadata;

/** Checks a repository with a unit's own code, from a trusted root to bundles that resolve. */
public final class RepositoryVerifier implements Closeable {
  private final RepositorySource source;
  private final TemporaryFolder temporary = new TemporaryFolder();
  private final Path scratch = temporary.path();
  private final Path repository;

  public RepositoryVerifier(Path repository) throws IOException {
    this.repository = repository;
    this.source = RepositorySource.in(repository);
  }

  /** Verifies the metadata, and gives what it offers. */
  public TargetsMetadata refresh(byte[] trustedRoot, Instant now) throws IOException {
    return new TrustedMetadata(scratch.resolve("trust"), trustedRoot).refresh(source, now);
  }

  /** Fetches a release, and checks its every file. */
  public ReleaseManifest check(ReleaseOffer offer, TargetsMetadata targets) throws IOException {
    return layOut(offer, targets, scratch.resolve("staged"));
  }

  /** Writes a release as a folder for a factory, with the newest root as its trusted one. */
  public ReleaseManifest export(ReleaseOffer offer, TargetsMetadata targets, Path folder)
      throws IOException {
    if (Files.exists(folder) && !Arrays.equals(folder.toFile().list(), new String[0])) {
      throw new IOException(folder + " is not an empty folder");
    }
    ReleaseManifest release = layOut(offer, targets, folder);
    Files.copy(
        repository.resolve(
            RoleMetadata.path(RoleMetadata.ROOT, new ReleaseRepository(repository).root.version)),
        folder.resolve("root.json"));
    return release;
  }

  @Override
  public void close() throws IOException {
    temporary.close();
  }

  private ReleaseManifest layOut(ReleaseOffer offer, TargetsMetadata targets, Path folder)
      throws IOException {
    try (ReleaseStaging staging =
        new ReleaseStaging(
            new ReleaseManifest(offer, offer.manifest.read(source), targets),
            folder,
            Optional.empty())) {
      staging.complete(source);
      return staging.release;
    }
  }
}
