package org.airguide.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.zip.CRC32;

/**
 * Which release a unit runs, as one small file that is replaced whole. Release 0 is the factory's.
 * The factory's launcher reads it for life, so its format can never change.
 */
final class ReleaseState {
  private static final String FORMAT = "airguide-state 1";
  private static final int MOST_FAILURES = 64;

  /** The confirmed release, and the last before it that has been through a start. */
  long current;

  long previous;

  /** Whether the confirmed release has been through a start, and not only been switched to. */
  boolean started = true;

  /** The release on trial, or 0. */
  long trial;

  /** The starts that the unproven release has been given. */
  long boots;

  final NavigableMap<Long, String> failed = new TreeMap<>();

  /** A file that is absent or damaged stands for the factory's release. */
  static ReleaseState read(Path file) {
    ReleaseState state = new ReleaseState();
    try {
      List<String> lines = Files.readAllLines(file, UTF_8);
      String body = String.join("\n", lines.subList(0, lines.size() - 1)) + "\n";
      if (!lines.get(0).equals(FORMAT) || !lines.get(lines.size() - 1).equals(check(body))) {
        throw new IOException("its check fails");
      }
      state.current = number(lines.get(1));
      state.previous = number(lines.get(2));
      state.started = number(lines.get(3)) != 0;
      state.trial = number(lines.get(4));
      state.boots = number(lines.get(5));
      lines
          .subList(6, lines.size() - 1)
          .forEach(line -> state.failed.put(number(line), line.split(" ", 3)[2]));
      return state;
    } catch (NoSuchFileException e) {
      return state;
    } catch (IOException | IndexOutOfBoundsException | IllegalArgumentException e) {
      UpdateHome.say(file + " is damaged, so the factory's release counts");
      return new ReleaseState();
    }
  }

  /** Returns once it is on disk. */
  void write(Path file) throws IOException {
    while (failed.size() > MOST_FAILURES) {
      failed.pollFirstEntry();
    }
    StringBuilder body = new StringBuilder(FORMAT);
    body.append("\ncurrent ").append(current).append("\nprevious ").append(previous);
    body.append("\nstarted ").append(started ? 1 : 0).append("\ntrial ").append(trial);
    body.append("\nboots ").append(boots).append('\n');
    failed.forEach(
        (release, cause) ->
            body.append(
                String.format(
                    Locale.ROOT, "failed %d %.300s\n", release, cause.replaceAll("[^ -~]+", " "))));
    LauncherFiles.replace(file, body + check(body.toString()) + "\n");
  }

  /** The release that a start would have to prove, or 0. */
  long unproven() {
    return trial != 0 ? trial : started ? 0 : current;
  }

  /** Goes back from a release that is on trial or confirmed. */
  void leave(long release) {
    if (trial == release) {
      trial = 0;
    } else if (current == release) {
      current = previous;
      previous = 0;
      started = true;
    }
    boots = 0;
  }

  private static long number(String line) {
    return Long.parseLong(line.split(" ", 3)[1]);
  }

  private static String check(String body) {
    CRC32 crc = new CRC32();
    crc.update(body.getBytes(UTF_8));
    return "crc " + Long.toHexString(crc.getValue());
  }
}
