package org.airguide.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The writable folder in which a unit keeps the releases that it has received. Each step is one
 * change of its {@link ReleaseState}, which is read anew each time, since two launchers' classes
 * share it.
 */
final class UpdateHome {
  static final String PROPERTY = "airguide.home";
  static final String FACTORY_PROPERTY = "airguide.factory";

  /** The exit status that asks the supervisor for another start. */
  static final int RESTART = 3;

  /** More than one, since not every system lets a power cut be told from a crash. */
  static final int MOST_BOOTS = 3;

  final Path folder;
  final Path factory;
  private final Path file;
  private final PowerCutDetector powerCuts;

  UpdateHome(Path folder, Path factory) {
    this(folder, factory, PowerCutDetector.bootId());
  }

  UpdateHome(Path folder, Path factory, String bootId) {
    this.folder = folder.toAbsolutePath().normalize();
    this.factory = factory;
    this.file = this.folder.resolve("state");
    this.powerCuts = new PowerCutDetector(this.folder.resolve("boot"), bootId);
  }

  static void say(@Nullable String message) {
    System.err.println("airguide: " + String.valueOf(message).replaceAll("[\\s\\p{Cntrl}]+", " "));
  }

  Closeable lock() throws IOException {
    Files.createDirectories(folder.resolve("releases"));
    FileChannel channel =
        FileChannel.open(
            folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    if (channel.tryLock() == null) {
      channel.close();
      throw new IOException(folder + " is in use by another process");
    }
    return channel;
  }

  Path folderOf(long release) {
    return release == 0 ? factory : folder.resolve("releases").resolve(Long.toString(release));
  }

  /** The number of the release in a folder. */
  long numberOf(Path release) throws IOException {
    return Files.isSameFile(release, factory)
        ? 0
        : Long.parseLong(String.valueOf(release.getFileName()));
  }

  synchronized ReleaseState state() {
    return ReleaseState.read(file);
  }

  /** Picks the release for this start, and counts the start if that release is unproven. */
  synchronized long choose() {
    ReleaseState state = state();
    long sure = state.started ? state.current : state.previous;
    boolean changed = false;
    long unproven = state.unproven();
    if (unproven != 0 && powerCuts.noteStart(unproven) && state.boots > 0) {
      state.boots--;
    }
    for (long release = next(state); release != 0; release = next(state)) {
      if (!Files.isRegularFile(folderOf(release).resolve(BundleList.FILE))) {
        say("release " + release + " is missing");
      } else if (release == state.unproven() && state.boots >= MOST_BOOTS) {
        fail(state, release, "it did not get through its trial in " + MOST_BOOTS + " starts");
      } else {
        break;
      }
      state.leave(release);
      changed = true;
    }
    if (state.unproven() != 0) {
      if (state.unproven() != unproven) {
        powerCuts.noteStart(state.unproven());
      }
      state.boots++;
    } else if (!changed) {
      return state.current;
    }
    // A start that cannot be counted could be repeated for ever.
    return save(state) || state.unproven() == 0 ? next(state) : sure;
  }

  boolean isUnproven(long release) {
    return release != 0 && state().unproven() == release;
  }

  /**
   * Moves the staged folder among the releases, and puts it on trial.
   *
   * @param boots 1 if it is switched to at once, and 0 if it waits for a start
   */
  synchronized void begin(long release, int boots) throws IOException {
    ReleaseState state = state();
    LauncherFiles.delete(folderOf(release));
    Files.move(folder.resolve("staged"), folderOf(release), StandardCopyOption.ATOMIC_MOVE);
    LauncherFiles.sync(folder.resolve("releases"));
    LauncherFiles.sync(folder);
    if (boots > 0) {
      powerCuts.noteStart(release);
    }
    state.trial = release;
    state.boots = boots;
    state.write(file);
  }

  /** Keeps a release that has passed, and says whether it did so from a start. */
  synchronized void confirm(long release, boolean started) throws IOException {
    ReleaseState state = state();
    if (state.current != release && state.started) {
      state.previous = state.current;
    }
    state.current = release;
    state.started = started;
    state.trial = 0;
    state.boots = 0;
    state.write(file);
  }

  /** Does not hold an orderly stop against the release on trial. */
  synchronized void uncountStart() {
    ReleaseState state = state();
    if (state.boots > 0) {
      state.boots--;
      save(state);
      powerCuts.noteStop(state.unproven());
    }
  }

  /** Notes that a release has failed, if it is unproven, and tells whether it was. */
  synchronized boolean giveUp(long release, String cause) {
    ReleaseState state = state();
    if (state.unproven() != release) {
      return false;
    }
    fail(state, release, cause);
    state.leave(release);
    save(state);
    return true;
  }

  /**
   * Leaves a release whose files have changed on disk. It is not at fault, so it is fetched again.
   */
  synchronized boolean setAsideIfDamaged(long release) {
    try {
      for (String line : Files.readAllLines(folderOf(release).resolve("SHA256SUMS"), UTF_8)) {
        String[] parts = line.split("  ", 2);
        if (!LauncherFiles.sha256(folderOf(release).resolve(parts[parts.length - 1]))
            .equals(parts[0])) {
          throw new IOException(line + " does not hold");
        }
      }
      return false;
    } catch (IOException | InvalidPathException e) {
      say("release " + release + " is damaged, and is set aside: " + e.getMessage());
      ReleaseState state = state();
      state.leave(release);
      return save(state);
    }
  }

  /** Deletes the releases that are neither kept nor have a file in use. */
  synchronized void deleteUnused(Collection<Path> inUse) {
    ReleaseState state = state();
    List<Path> kept =
        Arrays.asList(folderOf(state.current), folderOf(state.previous), folderOf(state.trial));
    try (DirectoryStream<Path> releases = Files.newDirectoryStream(folder.resolve("releases"))) {
      for (Path release : releases) {
        Path real = release.toRealPath();
        if (!kept.contains(release)
            && inUse.stream()
                .noneMatch(path -> path.startsWith(release) || path.startsWith(real))) {
          LauncherFiles.delete(release);
        }
      }
    } catch (IOException e) {
      say("cannot delete an old release: " + e);
    }
  }

  private static long next(ReleaseState state) {
    return state.trial != 0 ? state.trial : state.current;
  }

  private static void fail(ReleaseState state, long release, String cause) {
    say("release " + release + " is given up: " + cause);
    state.failed.put(release, cause);
  }

  private boolean save(ReleaseState state) {
    try {
      state.write(file);
      return true;
    } catch (IOException e) {
      say("cannot write " + file + ": " + e.getMessage());
      return false;
    }
  }
}
