package org.airguide.update.stage;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.airguide.base.text.UntrustedText;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.Sha256;
import org.airguide.update.tuf.TargetFile;
import org.airguide.update.tuf.TargetsMetadata;
import org.airguide.update.tuf.UpdateFinding;
import org.airguide.update.tuf.UpdateRefusedException;

/**
 * A release's manifest: every file of its folder, with hash, length and, for a bundle, start level.
 */
public final class ReleaseManifest {
  public static final String FILE = "release.json";
  public static final long FORMAT = 1;
  public static final String BUNDLE_LIST = "bundles.list";
  public static final String BUNDLE_LIST_FORMAT = "airguide-bundles 1";

  /** The files that every release has besides its bundles. */
  public static final List<String> FRAME =
      Collections.unmodifiableList(Arrays.asList("launcher.jar", "framework.jar", "config.json"));

  public static final Pattern BUNDLE = Pattern.compile("bundles/\\w[\\w.+-]{0,120}\\.jar");

  public final long number;

  /** By their paths in the folder. */
  public final Map<String, TargetFile> files = new LinkedHashMap<>();

  /** The paths of the bundles, in starting order. */
  final Map<String, Long> levels = new LinkedHashMap<>();

  final byte[] bytes;

  /** Reads a verified manifest, which must agree with the targets that offer it. */
  public ReleaseManifest(ReleaseOffer offer, byte[] bytes, TargetsMetadata targets)
      throws UpdateRefusedException {
    this.bytes = bytes.clone();
    CanonicalJson manifest = CanonicalJson.parse(bytes);
    if (manifest.number("format", 1) != FORMAT) {
      throw CanonicalJson.malformed(
          "release " + offer.number + " is in a later format than " + FORMAT);
    }
    number = manifest.number("number", 1);
    if (number != offer.number) {
      throw new UpdateRefusedException(
          UpdateFinding.MIXED, "release " + number + " is offered as " + offer.number);
    } else if (!manifest.list("models", String.class).containsAll(offer.models)) {
      throw new UpdateRefusedException(
          UpdateFinding.WRONG_MODEL,
          "release " + number + " is offered to a model that it is not for");
    }
    for (CanonicalJson file : manifest.list("files", CanonicalJson.class)) {
      add(file, targets.get(file.text("target")));
    }
    if (!files.keySet().containsAll(FRAME)) {
      throw CanonicalJson.malformed("release " + number + " lacks one of " + FRAME);
    }
  }

  /** The manifest of a release folder, or an empty one if it was never published. */
  public static CanonicalJson manifestIn(Path folder) throws IOException {
    return Files.exists(folder.resolve(FILE))
        ? CanonicalJson.parse(Files.readAllBytes(folder.resolve(FILE)))
        : CanonicalJson.EMPTY;
  }

  byte[] bundleList() {
    StringBuilder text = new StringBuilder(BUNDLE_LIST_FORMAT + "\n");
    levels.forEach((path, level) -> text.append(level).append(' ').append(path).append('\n'));
    return text.toString().getBytes(UTF_8);
  }

  /** What {@code sha256sum -c} reads, and the launcher after a failed start. */
  byte[] sums() {
    StringBuilder text = new StringBuilder(Sha256.of(bundleList()) + "  " + BUNDLE_LIST + "\n");
    files.forEach(
        (path, target) -> text.append(target.sha256).append("  ").append(path).append('\n'));
    return text.toString().getBytes(UTF_8);
  }

  private void add(CanonicalJson file, TargetFile target) throws UpdateRefusedException {
    String path = file.text("path");
    if (!file.text("sha256").equals(target.sha256) || file.number("length", 0) != target.length) {
      throw new UpdateRefusedException(
          UpdateFinding.MIXED,
          "release " + number + " and the targets differ on " + UntrustedText.excerpt(path));
    }
    if (BUNDLE.matcher(path).matches() && file.number("level", 1) < 100) {
      levels.put(path, file.number("level", 1));
    }
    if (!(FRAME.contains(path) || levels.containsKey(path)) || files.put(path, target) != null) {
      throw CanonicalJson.malformed(
          "release " + number + " cannot have the file " + UntrustedText.excerpt(path));
    }
  }
}
