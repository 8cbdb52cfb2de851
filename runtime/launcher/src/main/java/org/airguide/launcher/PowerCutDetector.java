package org.airguide.launcher;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.List;

/**
 * Tells ignition-off from a crash, for a release on trial. After a crash the system is the same as
 * before, and after ignition-off it has booted anew. Where that cannot be told, it is a crash.
 */
final class PowerCutDetector {
  /** A release that takes the whole system down looks like ignition-off, and must go in the end. */
  static final int MOST = 30;

  private static final String FORMAT = "airguide-boot 1";

  private final Path file;
  private final String bootId;

  /** Takes what names this boot of the system, or an empty text. */
  PowerCutDetector(Path file, String bootId) {
    this.file = file;
    this.bootId = bootId;
  }

  /** Linux draws one at each boot. Another system can be given one. */
  static String bootId() {
    try {
      String given = System.getProperty("airguide.boot.id");
      return given != null
          ? given
          : new String(Files.readAllBytes(Paths.get("/proc/sys/kernel/random/boot_id")), UTF_8)
              .trim();
    } catch (IOException notLinux) {
      return "";
    }
  }

  /** Notes a start of a release that counts, and tells whether a power cut ended the one before. */
  boolean noteStart(long release) {
    List<String> last = read(release);
    int cuts = last.isEmpty() ? 0 : Integer.parseInt(last.get(2));
    boolean cut =
        !last.isEmpty()
            && !last.get(3).isEmpty()
            && !bootId.isEmpty()
            && !bootId.equals(last.get(3))
            && cuts < MOST;
    // A cut that cannot be counted could be forgiven for ever.
    return write(release, cut ? cuts + 1 : cuts, bootId) && cut;
  }

  /** Notes an orderly stop, which is forgiven already. */
  void noteStop(long release) {
    List<String> last = read(release);
    if (!last.isEmpty()) {
      write(release, Integer.parseInt(last.get(2)), "");
    }
  }

  /** The format, the release, its cuts and its last boot; or nothing. */
  private List<String> read(long release) {
    try {
      List<String> lines = Files.readAllLines(file, UTF_8);
      if (lines.size() == 4
          && lines.get(0).equals(FORMAT)
          && lines.get(1).equals(Long.toString(release))
          && lines.get(2).matches("\\d{1,3}")) {
        return lines;
      }
    } catch (IOException absentOrDamaged) {
      // The last start then counts as a crash.
    }
    return Collections.emptyList();
  }

  private boolean write(long release, int cuts, String id) {
    try {
      LauncherFiles.replace(file, FORMAT + "\n" + release + "\n" + cuts + "\n" + id + "\n");
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
