package org.airguide.cli.release;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.guide.WatchCommand;
import org.airguide.release.ReleaseRepository;
import org.airguide.release.RepositoryPublisher;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.update.tuf.SignatureScheme;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Makes keys and signed releases. */
@Command(
    description = "Make keys and signed releases, for update over the air.",
    synopsisSubcommandLabel = "TASK",
    subcommands = {
      ReleaseCommand.Init.class,
      PublishCommand.class,
      ReleaseCommand.RollOut.class,
      WatchCommand.class,
      ReleaseCommand.Renew.class,
      ReleaseCommand.Rotate.class,
      VerifyCommand.class
    },
    footer = {
      "",
      "Examples:",
      "  airguide release init --repo repo --keys keys",
      "  airguide release publish --repo repo --keys keys --profile car --percent 5",
      "  airguide release verify --repo repo",
      "  airguide release rollout --repo repo --keys keys --release 1 --percent 100"
    })
public final class ReleaseCommand implements CliCommand {
  enum Role {
    ROOT,
    TARGETS,
    SNAPSHOT,
    TIMESTAMP;

    String word() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Override
  public boolean needsFramework() {
    return true;
  }

  @Override
  public void run(Invocation invocation) throws CommandFailure {
    throw CommandFailure.badCall("name a task; see 'airguide release --help'");
  }

  static int percent(int value) throws CommandFailure {
    if (value < 0 || value > 100) {
      throw CommandFailure.badCall("--percent takes a number from 0 to 100");
    }
    return value;
  }

  /** What every task that signs is told. */
  public static final class Signing {
    @Option(
        names = "--repo",
        required = true,
        paramLabel = "DIR",
        description = "The repository, which is public.")
    private @Nullable Path repository;

    @Option(
        names = "--keys",
        required = true,
        paramLabel = "DIR",
        description = "The private keys.")
    private @Nullable Path keys;

    @Option(
        names = "--lasts",
        paramLabel = "ROLE=TIME",
        description =
            "How long what is signed stays valid. Defaults: timestamp=7d, snapshot=365d, targets=365d, root=3650d.")
    private Map<Role, Duration> lifetimes = new EnumMap<>(Role.class);

    Path repository() {
      return requireNonNull(repository);
    }

    RepositoryPublisher create() throws IOException {
      RepositoryPublisher publisher =
          new RepositoryPublisher(repository(), requireNonNull(keys), Instant.now());
      lifetimes.forEach((role, time) -> publisher.lasting(role.word(), time));
      return publisher;
    }

    /** Makes nothing where there is no repository. */
    public RepositoryPublisher open() throws IOException {
      new ReleaseRepository(repository()).offers();
      return create();
    }
  }

  /** The keys that a task makes. */
  static final class NewKeys {
    @Option(
        names = "--scheme",
        paramLabel = "NAME",
        description = "ed25519 (the default) or ecdsa (P-256).")
    SignatureScheme scheme = SignatureScheme.ED25519;

    @Option(names = "--threshold", paramLabel = "N", description = "How many keys must sign.")
    private @Nullable Integer threshold;

    @Option(names = "--spares", paramLabel = "N", description = "Further keys that may sign.")
    int spares;

    int threshold(int usual) throws CommandFailure {
      if ((threshold != null && (threshold < 1 || threshold > 16)) || spares < 0 || spares > 16) {
        throw CommandFailure.badCall("--threshold takes 1 to 16, and --spares 0 to 16");
      } else if (threshold == null && spares > 0 && usual == 0) {
        throw CommandFailure.badCall("--spares needs --threshold");
      }
      return threshold == null ? usual : threshold;
    }
  }

  @Command(
      name = "init",
      description =
          "Make keys, and an empty repository. --threshold and --spares are for the root and the targets.")
  static final class Init implements CliCommand {
    @Mixin private Signing signing = new Signing();
    @Mixin private NewKeys keys = new NewKeys();

    @Override
    public void run(Invocation invocation) throws CommandFailure, IOException {
      int threshold = keys.threshold(1);
      try (RepositoryPublisher publisher = signing.create()) {
        publisher.init(keys.scheme, threshold, keys.spares);
      }
      invocation
          .terminal()
          .row(
              "units are to trust "
                  + signing.repository().resolve(RoleMetadata.path(RoleMetadata.ROOT, 1)));
    }
  }

  @Command(
      name = "rollout",
      description = "Change the share of units that get a release. 0 stops it.")
  static final class RollOut implements CliCommand {
    @Mixin private Signing signing = new Signing();

    @Option(names = "--release", required = true, paramLabel = "N", description = "Its number.")
    private long release;

    @Option(names = "--percent", required = true, paramLabel = "N", description = "From 0 to 100.")
    private int percent;

    @Override
    public void run(Invocation invocation) throws CommandFailure, IOException {
      try (RepositoryPublisher publisher = signing.open()) {
        publisher.rollOut(release, percent(percent));
      }
      invocation.terminal().row("release " + release + " is offered to " + percent + "% of units");
    }
  }

  @Command(
      name = "renew",
      description = "Sign the timestamp again, before it expires. Run it daily.")
  static final class Renew implements CliCommand {
    @Mixin private Signing signing = new Signing();

    @Option(
        names = "--role",
        paramLabel = "ROLE",
        description = "Renew snapshot, targets or root as well.")
    private Role role = Role.TIMESTAMP;

    @Override
    public void run(Invocation invocation) throws IOException {
      try (RepositoryPublisher publisher = signing.open()) {
        publisher.renew(role.word());
      }
      invocation.terminal().row(new ReleaseRepository(signing.repository()).firstExpiry());
    }
  }

  @Command(
      name = "rotate",
      description = "Revoke a role's keys, and make new ones. It needs the root keys.")
  static final class Rotate implements CliCommand {
    @Mixin private Signing signing = new Signing();
    @Mixin private NewKeys keys = new NewKeys();

    @Option(
        names = "--role",
        required = true,
        paramLabel = "ROLE",
        description = "root, targets, snapshot or timestamp.")
    private Role role = Role.TIMESTAMP;

    @Override
    public void run(Invocation invocation) throws CommandFailure, IOException {
      try (RepositoryPublisher publisher = signing.open()) {
        publisher.rotate(role.word(), keys.scheme, keys.threshold(0), keys.spares);
      }
      invocation
          .terminal()
          .row("the old " + role.word() + " keys are revoked, and their files can be deleted");
    }
  }
}
