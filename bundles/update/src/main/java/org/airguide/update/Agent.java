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
import org.airguide.update.stage.Offer;
import org.airguide.update.stage.Release;
import org.airguide.update.stage.Staging;
import org.airguide.update.tuf.Document;
import org.airguide.update.tuf.Pending;
import org.airguide.update.tuf.Refusal;
import org.airguide.update.tuf.Source;
import org.airguide.update.tuf.Targets;
import org.airguide.update.tuf.Trust;
import org.airguide.update.tuf.UpdateFinding;
import org.airguide.wire.Durable;
import org.airguide.wire.Hash;
import org.jspecify.annotations.Nullable;

/**
 * Takes a unit from its release to a newer one, with no framework and no thread of its own. One
 * thread at a time calls {@link #step}.
 */
public final class Agent implements Updates, AutoCloseable {
  private final Path home;
  private final String unit;
  private final String model;
  private final Installer installer;
  private final ReceiverClock clock;
  private final Findings findings;
  private final Trust trust;
  private final List<Watch> watches = new ArrayList<>();
  private final List<UpdateVeto> vetoes;
  private final AtomicBoolean prompted = new AtomicBoolean();
  private final Set<Long> knownFailures = new HashSet<>();

  /** Manifests that cannot work here. They are not staged again while the agent runs. */
  private final Set<String> unresolved = new HashSet<>();

  private Optional<Path> runningFolder = Optional.empty();
  private long running;
  private @Nullable Staging staging;
  private String stagedManifest = "";
  private String detail = "";
  private volatile UpdateStatus status;

  /** Takes the vetoes as a list that may change. */
  public Agent(
      UpdateSettings settings, Installer installer, Services services, List<UpdateVeto> vetoes)
      throws IOException {
    this.home = settings.home;
    this.model = settings.model;
    this.installer = installer;
    this.clock = services.clock;
    this.findings = services.findings;
    this.vetoes = vetoes;
    this.trust = new Trust(home.resolve("trust"), settings.root());
    this.unit = settings.unit();
    readRunning();
    status = snapshot();
    for (Channel channel : services.open(settings.sources)) {
      watches.add(new Watch(channel, settings.periodMillis, new Random(Hash.of(unit))));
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
        watches.forEach(watch -> look(watch, asked, now.get()));
        apply();
      }
    } catch (IOException e) {
      report("the unit", e);
    }
    status = snapshot();
  }

  @Override
  public void close() {
    watches.forEach(watch -> watch.channel.close());
    drop();
  }

  private void look(Watch watch, boolean asked, Instant now) {
    try {
      if (watch.begin(clock.elapsedMillis(), asked)) {
        Targets targets = trust.refresh(watch.channel, now);
        Optional<Offer> offer = choose(targets);
        if (offer.isPresent()) {
          stage(offer.get(), targets, watch.channel);
        } else {
          drop();
          Durable.deleteTree(staged());
        }
        detail = unresolved.isEmpty() ? "" : detail;
        watch.succeeded();
      }
    } catch (Pending e) {
      // The channel has news when it comes.
    } catch (IOException e) {
      watch.failed(clock.elapsedMillis());
      report(watch.channel.toString(), e);
    }
  }

  /** The newest release that is for this unit, if that is not the running one. */
  private Optional<Offer> choose(Targets targets) throws Refusal {
    List<Offer> offers = Offer.forModel(targets, model);
    if (!offers.isEmpty() && offers.get(0).number < running) {
      throw new Refusal(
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

  private void stage(Offer offer, Targets targets, Source source) throws IOException {
    if (staging == null || !stagedManifest.equals(offer.manifest.sha256)) {
      drop();
      staging =
          new Staging(
              new Release(offer, offer.manifest.read(source), targets), staged(), runningFolder);
      stagedManifest = offer.manifest.sha256;
      status = snapshot();
    }
    try {
      staging.complete(source);
    } catch (Refusal e) {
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
      Optional<Offer> offer = choose(trust.targets(clock.now().orElse(Instant.MAX)));
      if (offer.isPresent()
          && offer.get().manifest.sha256.equals(stagedManifest)
          && !installer.tryOut(number)) {
        detail = "the host is to install " + staged();
        return;
      }
    } catch (Pending e) {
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
      Document manifest = Release.manifestIn(folder.get());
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
          e instanceof Refusal
              ? ((Refusal) e).code()
              : Durable.isFull(home) ? UpdateFinding.NO_SPACE : UpdateFinding.UNAVAILABLE,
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
    return new Status(state, unit, model, running, candidate, installer.failed(), detail);
  }
}
