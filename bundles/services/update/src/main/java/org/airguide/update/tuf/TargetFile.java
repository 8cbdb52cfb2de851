package org.airguide.update.tuf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import org.airguide.base.text.UntrustedText;

/** A file that verified metadata vouches for (TUF 4.5). */
public final class TargetFile {
  /** No name in it can lead out of a folder, or mean anything in a URL. */
  private static final Pattern PATH =
      Pattern.compile("(\\w[\\w.+-]{0,150}/){0,4}\\w[\\w.+-]{0,150}");

  public final long length;
  public final String sha256;
  public final CanonicalJson custom;

  /** Where it lies in the repository. */
  public final String location;

  TargetFile(String path, CanonicalJson entry, boolean consistent) throws UpdateRefusedException {
    length = entry.number("length", 0);
    sha256 = entry.object("hashes").text("sha256").toLowerCase(Locale.ROOT);
    custom = entry.has("custom") ? entry.object("custom") : CanonicalJson.EMPTY;
    if (!PATH.matcher(path).matches() || !sha256.matches("[0-9a-f]{64}")) {
      throw CanonicalJson.malformed(
          "the target " + UntrustedText.excerpt(path) + " has an unusable path or hash");
    }
    location = consistent ? location(path, sha256) : "targets/" + path;
  }

  /** Where a file lies in a repository with consistent snapshots (TUF 6.2.1). */
  public static String location(String path, String sha256) {
    int name = path.lastIndexOf('/') + 1;
    return "targets/" + path.substring(0, name) + sha256 + "." + path.substring(name);
  }

  /** Reads a small one, and verifies it. */
  public byte[] read(RepositorySource source) throws IOException {
    byte[] bytes = source.require(location);
    if (!Sha256.of(bytes).equals(sha256)) {
      throw mismatch(bytes.length);
    }
    return bytes;
  }

  public boolean isIn(Path file) throws IOException {
    return Files.isRegularFile(file)
        && Files.size(file) == length
        && Sha256.of(file).equals(sha256);
  }

  /** Why so many bytes that are not it are refused. */
  public UpdateRefusedException mismatch(long received) {
    return received > length
        ? new UpdateRefusedException(
            UpdateFinding.ENDLESS, location + " goes on past its " + length + " bytes")
        : new UpdateRefusedException(UpdateFinding.CHANGED, location + " does not match its hash");
  }
}
