package org.airguide.release;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import org.airguide.update.stage.Offer;
import org.airguide.update.stage.Release;
import org.airguide.update.stage.Staging;
import org.airguide.update.tuf.Metadata;
import org.airguide.update.tuf.Source;
import org.airguide.update.tuf.Targets;
import org.airguide.update.tuf.Trust;
import org.airguide.wire.TemporaryFolder;

/** Checks a repository with a unit's own code, from a trusted root to bundles that resolve. */
public final class Verification implements Closeable {
  private final Source source;
  private final TemporaryFolder temporary = new TemporaryFolder();
  private final Path scratch = temporary.path();
  private final Path repository;

  public Verification(Path repository) throws IOException {
    this.repository = repository;
    this.source = Source.in(repository);
  }

  /** Verifies the metadata, and gives what it offers. */
  public Targets refresh(byte[] trustedRoot, Instant now) throws IOException {
    return new Trust(scratch.resolve("trust"), trustedRoot).refresh(source, now);
  }

  /** Fetches a release, and checks its every file. */
  public Release check(Offer offer, Targets targets) throws IOException {
    return layOut(offer, targets, scratch.resolve("staged"));
  }

  /** Writes a release as a folder for a factory, with the newest root as its trusted one. */
  public Release export(Offer offer, Targets targets, Path folder) throws IOException {
    if (Files.exists(folder) && !Arrays.equals(folder.toFile().list(), new String[0])) {
      throw new IOException(folder + " is not an empty folder");
    }
    Release release = layOut(offer, targets, folder);
    Files.copy(
        repository.resolve(Metadata.path(Metadata.ROOT, new Repository(repository).root.version)),
        folder.resolve("root.json"));
    return release;
  }

  @Override
  public void close() throws IOException {
    temporary.close();
  }

  private Release layOut(Offer offer, Targets targets, Path folder) throws IOException {
    try (Staging staging =
        new Staging(
            new Release(offer, offer.manifest.read(source), targets), folder, Optional.empty())) {
      staging.complete(source);
      return staging.release;
    }
  }
}
