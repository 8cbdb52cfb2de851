package org.airguide.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.airguide.release.Repository;
import org.airguide.release.Verification;
import org.airguide.update.stage.Offer;
import org.airguide.update.tuf.Document;
import org.airguide.update.tuf.Metadata;
import org.airguide.update.tuf.Refusal;
import org.airguide.update.tuf.Targets;
import org.airguide.wire.Streams;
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
final class VerifyCommand implements Action {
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

  static Failure failure(Refusal refusal) {
    return Failure.noResult(refusal.getMessage() + " [" + refusal.code() + "]");
  }

  @Override
  public void run(Invocation invocation) throws Failure, IOException {
    Path folder = requireNonNull(repository);
    Path trusted = root != null ? root : folder.resolve(Metadata.path(Metadata.ROOT, 1));
    try (Verification verification = new Verification(folder);
        InputStream in = Files.newInputStream(trusted)) {
      Targets targets = verification.refresh(Streams.readUpTo(in, Document.MAX_BYTES), at);
      List<Offer> offers = model == null ? Offer.all(targets) : Offer.forModel(targets, model);
      for (Offer offer : offers) {
        int files = verification.check(offer, targets).files.size();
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
      invocation.terminal().row(new Repository(folder).firstExpiry());
      if (out != null) {
        verification.export(
            offers.stream()
                .findFirst()
                .orElseThrow(() -> new IOException(folder + " offers no release")),
            targets,
            out);
      }
    } catch (Refusal e) {
      throw failure(e);
    }
  }
}
