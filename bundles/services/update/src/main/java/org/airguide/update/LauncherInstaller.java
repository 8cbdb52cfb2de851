package org.airguide.update;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.airguide.api.finding.FindingLog;
import org.jspecify.annotations.Nullable;

/**
 * The launcher's service. The launcher shares no class with a bundle, so it is a {@link Supplier}
 * of facts, and a {@link LongConsumer} of releases to try. With no facts, there is no launcher.
 */
final class LauncherInstaller implements Installer {
  private final Supplier<?> service;
  private final Optional<Path> otherwise;
  private final FindingLog log;

  /** Takes the folder that counts as running where there is no launcher. */
  LauncherInstaller(@Nullable Supplier<?> service, Optional<Path> otherwise, FindingLog log) {
    this.log = log;
    this.service = service == null ? Collections::emptyMap : service;
    this.otherwise = otherwise;
  }

  /** One of the folders {@code home}, {@code factory} and {@code running}. */
  Optional<Path> folder(String name) {
    return Optional.ofNullable((Path) facts().get(name));
  }

  @Override
  public Optional<Path> running() {
    return service instanceof LongConsumer ? folder("running") : otherwise;
  }

  @Override
  public boolean isOnTrial() {
    return facts().containsKey("trial");
  }

  @Override
  public boolean isStarting() {
    return facts().containsKey("starting");
  }

  @Override
  public Map<Long, String> failed() {
    Map<Long, String> failed = new TreeMap<>();
    Object given = facts().get("failed");
    if (given != null) {
      ((Map<?, ?>) given).forEach((release, cause) -> failed.put((Long) release, cause.toString()));
    }
    return failed;
  }

  @Override
  public boolean tryOut(long release) throws IOException {
    try {
      if (service instanceof LongConsumer) {
        knownErrors().keep();
        ((LongConsumer) service).accept(release);
      }
      return service instanceof LongConsumer;
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  /**
   * Names an error that the release on trial has raised and the one before did not, or gives an
   * empty text. One that was confirmed, and has only to show that it starts, is not judged again.
   */
  String newError() throws IOException {
    return facts().containsKey("unconfirmed") ? knownErrors().complaint() : "";
  }

  private KnownErrors knownErrors() throws IOException {
    return new KnownErrors(
        folder("home").orElseThrow(() -> new IOException("the launcher has no home")), log);
  }

  private Map<?, ?> facts() {
    return (Map<?, ?>) service.get();
  }
}
