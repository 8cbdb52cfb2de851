package org.airguide.cli.release;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.release.ReleaseRepository;
import org.airguide.release.RepositoryVerifier;
import org.airguide.update.stage.ReleaseOffer;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.update.tuf.TargetsMetadata;
import org.airguide.update.tuf.UpdateRefusedException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "verify",
    description =
        "Check a repository as a unit would, down to every byte of every release on offer. It needs no key.",
    footer = {
      "",
      "Examples:",
      "  airguide release verify --repo repo --root trusted-root.json",
      "  airguide release verify --repo repo --model car --out factory"
    })
final class VerifyCommand implements CliCommand {
  @Option(names = "--repo", required = true, paramLabel = "DIR", description = "The repository.")
  private @Nullable Path repository;

  @Option(
      names = "--root",
      paramLabel = "FILE",
      description = "The root that units trust. Default: the repository's own first.")
  private @Nullable Path root;

  @Option(names = "--model", paramLabel = "NAME", description = "Only the releases for this model.")
  private @Nullable String model;

  @Option(names = "--at", paramLabel = "TIME", description = "Judge expiry at this ISO 8601 time.")
  private Instant at = Instant.now();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write the newest release here with its root, to install in a factory.")
  private @Nullable Path out;

  static CommandFailure failure(UpdateRefusedException refusal) {
    return CommandFailure.noResult(refusal.getMessage() + " [" + refusal.code() + "]");
  }

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException {
    Path folder = requireNonNull(repository);
    Path trusted = root != null ? root : folder.resolve(RoleMetadata.path(RoleMetadata.ROOT, 1));
    try (RepositoryVerifier verifier = new RepositoryVerifier(folder);
        InputStream in = Files.newInputStream(trusted)) {
      TargetsMetadata targets =
          verifier.refresh(BoundedStreams.readUpTo(in, CanonicalJson.MAX_BYTES), at);
      List<ReleaseOffer> offers =
          model == null ? ReleaseOffer.all(targets) : ReleaseOffer.forModel(targets, model);
      for (ReleaseOffer offer : offers) {
        int files = verifier.check(offer, targets).files.size();
        invocation
            .terminal()
            .row(
                "release "
                    + offer.number
                    + " is sound: "
                    + files
                    + " files, for "
                    + offer.percent
                    + "% of "
                    + String.join(", ", offer.models));
      }
      invocation.terminal().row(new ReleaseRepository(folder).firstExpiry());
      if (out != null) {
        verifier.export(
            offers.stream()
                .findFirst()
                .orElseThrow(() -> new IOException(folder + " offers no release")),
            targets,
            out);
      }
    } catch (UpdateRefusedException e) {
      throw failure(e);
    }
  }
}
