package org.airguide.update;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.airguide.api.finding.Findings;
import org.airguide.api.host.UpdateVeto;
import org.airguide.api.time.ReceiverClock;
import org.airguide.api.update.UpdateStatus;
import org.airguide.api.update.Updates;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.io.DurableFiles;
import org.airguide.update.stage.ReleaseManifest;
import org.airguide.update.stage.ReleaseOffer;
import org.airguide.update.stage.ReleaseStaging;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.NotYetAvailableException;
import org.airguide.update.tuf.RepositorySource;
import org.airguide.update.tuf.TargetsMetadata;
import org.airguide.update.tuf.TrustedMetadata;
import org.airguide.update.tuf.UpdateFinding;
import org.airguide.update.tuf.UpdateRefusedException;
import org.jspecify.annotations.Nullable;

/**
 * Takes a unit from its release to a newer one, with no framework and no thread of its own. One
 * thread at a time calls {@link #step}.
 */
public final class UpdateAgent implements Updates, AutoCloseable {
  private final Path home;
  private final String unit;
  private final String model;
  private final Installer installer;
  private final ReceiverClock clock;
  private final Findings findings;
  private final TrustedMetadata trusted;
  private final List<PollSchedule> watches = new ArrayList<>();
  private final List<UpdateVeto> vetoes;
  private final AtomicBoolean prompted = new AtomicBoolean();
  private final Set<Long> knownFailures = new HashSet<>();

  /** Manifests that cannot work here. They are not staged again while the agent runs. */
  private final Set<String> unresolved = new HashSet<>();

  private Optional<Path> runningFolder = Optional.empty();
  private long running;
  private @Nullable ReleaseStaging staging;
  private String stagedManifest = "";
  private String detail = "";
  private volatile UpdateStatus status;

  /** Takes the vetoes as a list that may change. */
  public UpdateAgent(
      UpdateSettings settings, Installer installer, UpdateContext context, List<UpdateVeto> vetoes)
      throws IOException {
    this.home = settings.home;
    this.model = settings.model;
    this.installer = installer;
    this.clock = context.clock;
    this.findings = context.findings;
    this.vetoes = vetoes;
    this.trusted = new TrustedMetadata(home.resolve("trust"), settings.root());
    this.unit = settings.unit();
    readRunning();
    status = snapshot();
    for (UpdateChannel channel : context.open(settings.sources)) {
      watches.add(new PollSchedule(channel, settings.periodMillis, new Random(KeyHash.of(unit))));
    }
  }

  @Override
  public UpdateStatus status() {
    return status;
  }

  @Override
  public void check() {
    prompted.set(true);
  }

  /** Does what is due, which may be a long download. Call it about once a second. */
  public void step() {
    try {
      // In this order, since a trial that fails changes the folder and then ends.
      boolean onTrial = installer.isOnTrial();
      readRunning();
      Optional<Instant> now = clock.now();
      if (onTrial) {
        detail = "";
      } else if (!now.isPresent()) {
        detail = "the time of day is unknown";
      } else {
        detail = detail.startsWith("the time of day") ? "" : detail;
        boolean asked = prompted.getAndSet(false);
        watches.forEach(schedule -> look(schedule, asked, now.get()));
        apply();
      }
    } catch (IOException e) {
      report("the unit", e);
    }
    status = snapshot();
  }

  @Override
  public void close() {
    watches.forEach(schedule -> schedule.channel.close());
    drop();
  }

  private void look(PollSchedule schedule, boolean asked, Instant now) {
    try {
      if (schedule.begin(clock.elapsedMillis(), asked)) {
        TargetsMetadata targets = trusted.refresh(schedule.channel, now);
        Optional<ReleaseOffer> offer = choose(targets);
        if (offer.isPresent()) {
          stage(offer.get(), targets, schedule.channel);
        } else {
          drop();
          DurableFiles.deleteTree(staged());
        }
        detail = unresolved.isEmpty() ? "" : detail;
        schedule.succeeded();
      }
    } catch (NotYetAvailableException e) {
      // The channel has news when it comes.
    } catch (IOException e) {
      schedule.failed(clock.elapsedMillis());
      report(schedule.channel.toString(), e);
    }
  }

  /** The newest release that is for this unit, if that is not the running one. */
  private Optional<ReleaseOffer> choose(TargetsMetadata targets) throws UpdateRefusedException {
    List<ReleaseOffer> offers = ReleaseOffer.forModel(targets, model);
    if (!offers.isEmpty() && offers.get(0).number < running) {
      throw new UpdateRefusedException(
          UpdateFinding.OLDER,
          "release " + offers.get(0).number + " is older than the running release " + running);
    }
    Set<Long> failed = installer.failed().keySet();
    return offers.stream()
        .filter(offer -> offer.number > running && offer.reaches(unit))
        .filter(
            offer -> !failed.contains(offer.number) && !unresolved.contains(offer.manifest.sha256))
        .findFirst();
  }

  private void stage(ReleaseOffer offer, TargetsMetadata targets, RepositorySource source)
      throws IOException {
    if (staging == null || !stagedManifest.equals(offer.manifest.sha256)) {
      drop();
      staging =
          new ReleaseStaging(
              new ReleaseManifest(offer, offer.manifest.read(source), targets),
              staged(),
              runningFolder);
      stagedManifest = offer.manifest.sha256;
      status = snapshot();
    }
    try {
      staging.complete(source);
    } catch (UpdateRefusedException e) {
      if (e.code().equals(UpdateFinding.UNRESOLVED)) {
        unresolved.add(stagedManifest);
        drop();
      }
      throw e;
    }
  }

  private void apply() throws IOException {
    if (staging == null || !staging.isWhole()) {
      return;
    }
    long number = staging.release.number;
    if (installer.isStarting()) {
      detail = "the running release is still starting";
      return;
    }
    for (UpdateVeto veto : vetoes) {
      Optional<String> objection = ask(veto, number);
      if (objection.isPresent()) {
        detail = objection.get();
        return;
      }
    }
    try {
      // While it waited, the metadata may have expired or the roll-out been stopped.
      Optional<ReleaseOffer> offer = choose(trusted.targets(clock.now().orElse(Instant.MAX)));
      if (offer.isPresent()
          && offer.get().manifest.sha256.equals(stagedManifest)
          && !installer.tryOut(number)) {
        detail = "the host is to install " + staged();
        return;
      }
    } catch (NotYetAvailableException e) {
      return;
    } catch (IOException e) {
      drop();
      throw e;
    }
    detail = "";
    drop();
  }

  private static Optional<String> ask(UpdateVeto veto, long number) {
    try {
      return veto.objection(number);
    } catch (RuntimeException | LinkageError e) {
      return Optional.of("a veto failed: " + e);
    }
  }

  private void readRunning() throws IOException {
    Optional<Path> folder = installer.running();
    if (!folder.equals(runningFolder) && folder.isPresent()) {
      CanonicalJson manifest = ReleaseManifest.manifestIn(folder.get());
      running = manifest.has("number") ? manifest.number("number", 1) : 0;
      runningFolder = folder;
    }
    installer
        .failed()
        .forEach(
            (release, cause) -> {
              if (release > running && knownFailures.add(release)) {
                findings.report(UpdateFinding.REVERTED, "release " + release, cause);
              }
            });
  }

  private void report(String where, IOException e) {
    detail = e instanceof FileSystemException ? e.toString() : String.valueOf(e.getMessage());
    if (!Thread.currentThread().isInterrupted()) {
      findings.report(
          e instanceof UpdateRefusedException
              ? ((UpdateRefusedException) e).code()
              : DurableFiles.isFull(home) ? UpdateFinding.NO_SPACE : UpdateFinding.UNAVAILABLE,
          where,
          detail);
    }
  }

  private void drop() {
    if (staging != null) {
      staging.close();
      staging = null;
    }
  }

  private Path staged() {
    return home.resolve("staged");
  }

  private UpdateStatus snapshot() {
    UpdateStatus.State state =
        installer.isOnTrial()
            ? UpdateStatus.State.ON_TRIAL
            : staging == null
                ? UpdateStatus.State.IDLE
                : staging.isWhole() ? UpdateStatus.State.STAGED : UpdateStatus.State.DOWNLOADING;
    OptionalLong candidate =
        staging == null ? OptionalLong.empty() : OptionalLong.of(staging.release.number);
    return new UpdateStatusValue(
        state, unit, model, running, candidate, installer.failed(), detail);
  }
}
