package org.airguide.release;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.base.io.DurableFiles;
import org.airguide.update.stage.ReleaseManifest;
import org.airguide.update.stage.ReleaseOffer;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.RepositorySource;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.update.tuf.Sha256;
import org.airguide.update.tuf.SignatureScheme;
import org.airguide.update.tuf.TargetFile;
import org.airguide.update.tuf.TargetsMetadata;
import org.airguide.update.tuf.UpdateFinding;
import org.airguide.update.tuf.UpdateRefusedException;

/**
 * Changes a repository. Everything is signed before anything is written, and the timestamp is
 * written last, so that a reader sees the old state or the new.
 */
public final class RepositoryPublisher implements Closeable {
  public static final List<String> ROLES =
      Collections.unmodifiableList(
          Arrays.asList(
              RoleMetadata.ROOT,
              RoleMetadata.TARGETS,
              RoleMetadata.SNAPSHOT,
              RoleMetadata.TIMESTAMP));

  private final Path folder;
  private final SigningKeys keys;
  private final Instant now;
  private final Map<String, Duration> lifetimes = new HashMap<>();
  private final Map<String, byte[]> unwritten = new LinkedHashMap<>();
  private final FileChannel lock;

  /** Takes the repository for itself until it is closed. */
  public RepositoryPublisher(Path folder, Path keys, Instant now) throws IOException {
    if (keys.toAbsolutePath().normalize().startsWith(folder.toAbsolutePath().normalize())) {
      throw new IOException("the keys must not lie in the repository, which is public");
    }
    this.folder = folder;
    this.keys = new SigningKeys(keys);
    this.now = now.truncatedTo(ChronoUnit.SECONDS);
    lifetimes.put(RoleMetadata.ROOT, Duration.ofDays(3650));
    lifetimes.put(RoleMetadata.TARGETS, Duration.ofDays(365));
    lifetimes.put(RoleMetadata.SNAPSHOT, Duration.ofDays(365));
    lifetimes.put(RoleMetadata.TIMESTAMP, Duration.ofDays(7));
    lock =
        FileChannel.open(
            Files.createDirectories(folder).resolve(".lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE);
    if (lock.tryLock() == null) {
      lock.close();
      throw new IOException(folder + " is being changed by another command");
    }
  }

  /** Sets how long a role's metadata lasts when it is next signed. */
  public RepositoryPublisher lasting(String role, Duration lifetime) {
    lifetimes.put(role, lifetime);
    return this;
  }

  /**
   * Makes an empty repository. The root and the targets need so many keys, and get spares besides.
   */
  public void init(SignatureScheme scheme, int threshold, int spares) throws IOException {
    if (Files.exists(folder.resolve(RoleMetadata.path(RoleMetadata.TIMESTAMP, 0)))) {
      throw new IOException(folder + " is a repository already");
    }
    keys.requireUnused();
    CanonicalJson root =
        CanonicalJson.EMPTY
            .with("consistent_snapshot", true)
            .with("keys", CanonicalJson.EMPTY)
            .with("roles", CanonicalJson.EMPTY);
    for (String role : ROLES) {
      boolean offline = role.equals(RoleMetadata.ROOT) || role.equals(RoleMetadata.TARGETS);
      root = withNewKeys(root, role, scheme, offline ? threshold : 1, offline ? spares : 0);
    }
    keys.keepFirstRoot(sign(RoleMetadata.ROOT, 1, root, root));
    byte[] targets =
        sign(
            RoleMetadata.TARGETS,
            1,
            CanonicalJson.EMPTY.with("targets", CanonicalJson.EMPTY),
            root);
    byte[] snapshot =
        sign(RoleMetadata.SNAPSHOT, 1, naming(RoleMetadata.TARGETS, 1, targets), root);
    sign(RoleMetadata.TIMESTAMP, 1, naming(RoleMetadata.SNAPSHOT, 1, snapshot), root);
    write();
  }

  /** Compares contents with the last release of each of some models that has not been stopped. */
  public List<ReleaseDifference> compare(ReleaseFiles releaseFiles, List<String> models)
      throws IOException {
    ReleaseRepository old = open();
    Set<String> left = new HashSet<>(models);
    List<ReleaseDifference> differences = new ArrayList<>();
    for (ReleaseOffer offer : old.offers()) {
      if (offer.percent > 0 && left.removeAll(offer.models)) {
        ReleaseManifest last =
            new ReleaseManifest(
                offer,
                offer.manifest.read(RepositorySource.in(folder)),
                new TargetsMetadata(old.targets, true));
        differences.add(new ReleaseDifference(folder, last, releaseFiles));
      }
    }
    return differences;
  }

  /** Offers a release to a share of the units of some models, and gives its number. */
  public long publish(ReleaseFiles releaseFiles, List<String> models, int percent)
      throws IOException {
    ReleaseRepository old = open();
    long number =
        (old.targets.signed.has("x-last-release")
                ? old.targets.signed.number("x-last-release", 0)
                : 0)
            + 1;
    CanonicalJson entries = old.targets.signed.object("targets");
    List<CanonicalJson> files = new ArrayList<>();
    for (String file : releaseFiles.files.keySet()) {
      byte[] bytes = releaseFiles.read(file);
      String sha256 = Sha256.of(bytes);
      String target = "files/" + sha256.substring(0, 16) + "-" + file.replace("bundles/", "");
      entries = entries.with(target, add(target, bytes));
      CanonicalJson line =
          CanonicalJson.EMPTY
              .with("path", file)
              .with("target", target)
              .with("sha256", sha256)
              .with("length", bytes.length);
      Integer level = releaseFiles.levels.get(file);
      files.add(level == null ? line : line.with("level", level));
    }
    CanonicalJson manifest =
        CanonicalJson.EMPTY
            .with("format", ReleaseManifest.FORMAT)
            .with("number", number)
            .with("models", models)
            .with("files", files);
    CanonicalJson custom =
        CanonicalJson.EMPTY.with("release", number).with("models", models).with("percent", percent);
    String path = "releases/" + number + ".json";
    entries = entries.with(path, add(path, manifest.json()).with("custom", custom));
    signFrom(
        RoleMetadata.TARGETS,
        old,
        old.root.signed,
        pruned(old.targets.signed.with("targets", entries), old).with("x-last-release", number));
    return number;
  }

  /** Changes the share of units that a release is offered to. At 0 it is stopped. */
  public void rollOut(long release, int percent) throws IOException {
    ReleaseRepository old = open();
    ReleaseOffer offer = offerOf(release, old);
    CanonicalJson entries = old.targets.signed.object("targets");
    CanonicalJson entry =
        entries.object(offer.path).with("custom", offer.manifest.custom.with("percent", percent));
    signFrom(
        RoleMetadata.TARGETS,
        old,
        old.root.signed,
        old.targets.signed.with("targets", entries.with(offer.path, entry)));
  }

  /** Fails unless {@link #rollOut} could be done now. */
  public void checkRollOut(long release) throws IOException {
    ReleaseRepository old = open();
    offerOf(release, old);
    for (RoleMetadata role : Arrays.asList(old.targets, old.snapshot, old.timestamp)) {
      keys.sign(role.signed, Collections.singletonList(old.root.signed));
    }
  }

  /** Signs a role anew, with a later expiry, and the roles that name it. */
  public void renew(String role) throws IOException {
    ReleaseRepository old = open();
    if (role.equals(RoleMetadata.ROOT)) {
      sign(role, old.root.version + 1, old.root.signed, old.root.signed);
    }
    signFrom(role, old, old.root.signed, old.targets.signed);
  }

  /**
   * Revokes a role's keys, and gives it new ones. A threshold of 0 keeps the numbers as they are.
   */
  public void rotate(String role, SignatureScheme scheme, int threshold, int spares)
      throws IOException {
    ReleaseRepository old = open();
    // Before any key is made, this shows that the root can be signed.
    keys.sign(old.root.signed, Collections.singletonList(old.root.signed));
    int needed = (int) old.root.keysOf(role).number("threshold", 1);
    int extra = old.root.keysOf(role).object("keys").names().size() - needed;
    CanonicalJson root =
        withNewKeys(
            old.root.signed,
            role,
            scheme,
            threshold == 0 ? needed : threshold,
            threshold == 0 ? extra : spares);
    sign(RoleMetadata.ROOT, old.root.version + 1, root, old.root.signed, root);
    signFrom(role, old, root, old.targets.signed);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private ReleaseOffer offerOf(long release, ReleaseRepository old) throws IOException {
    return old.offers().stream()
        .filter(one -> one.number == release)
        .findFirst()
        .orElseThrow(() -> new IOException(folder + " offers no release " + release));
  }

  /** Whoever can write to the folder must not get the operator to sign what they put there. */
  private ReleaseRepository open() throws IOException {
    ReleaseRepository old = new ReleaseRepository(folder);
    if (!old.isConsistent()) {
      throw new IOException(
          folder + " has no consistent snapshots, so it is for its own tool to change");
    }
    RoleMetadata trusted = new RoleMetadata(RoleMetadata.ROOT, keys.firstRoot());
    while (trusted.version < old.root.version) {
      RoleMetadata next =
          new RoleMetadata(
              RoleMetadata.ROOT,
              RepositorySource.in(folder)
                  .require(RoleMetadata.path(RoleMetadata.ROOT, trusted.version + 1)));
      next.verifyBy(trusted);
      trusted = next;
    }
    if (!trusted.signed.equals(old.root.signed)) {
      throw new UpdateRefusedException(
          UpdateFinding.WRONG_KEY, folder + " does not descend from the root beside these keys");
    }
    old.targets.verifyBy(old.root);
    return old;
  }

  /** Keeps, for each model, the releases down to its newest that all units get. */
  private CanonicalJson pruned(CanonicalJson signed, ReleaseRepository old) throws IOException {
    CanonicalJson entries = signed.object("targets");
    Set<String> whole = new HashSet<>();
    List<String> manifests =
        entries.names().stream()
            .filter(path -> path.startsWith("releases/"))
            .collect(Collectors.toList());
    manifests.sort(
        Comparator.<String>comparingInt(String::length)
            .thenComparing(Comparator.naturalOrder())
            .reversed());
    CanonicalJson kept = CanonicalJson.EMPTY;
    for (String path : manifests) {
      CanonicalJson custom = entries.object(path).object("custom");
      List<String> models = custom.list("models", String.class);
      if (!whole.containsAll(models)) {
        kept = kept.with(path, entries.object(path));
        String location =
            TargetFile.location(path, entries.object(path).object("hashes").text("sha256"));
        byte[] manifest =
            unwritten.containsKey(location)
                ? unwritten.get(location)
                : new TargetsMetadata(old.targets, true)
                    .get(path)
                    .read(RepositorySource.in(folder));
        for (CanonicalJson file :
            CanonicalJson.parse(manifest).list("files", CanonicalJson.class)) {
          kept = kept.with(file.text("target"), entries.object(file.text("target")));
        }
      }
      if (custom.number("percent", 0) >= 100) {
        whole.addAll(models);
      }
    }
    return signed.with("targets", kept);
  }

  private void signFrom(
      String role, ReleaseRepository old, CanonicalJson root, CanonicalJson targets)
      throws IOException {
    CanonicalJson snapshot = old.snapshot.signed;
    CanonicalJson timestamp = old.timestamp.signed;
    if (role.equals(RoleMetadata.TARGETS)) {
      long version = old.targets.version + 1;
      snapshot = naming(role, version, sign(role, version, targets, root));
    }
    if (role.equals(RoleMetadata.TARGETS) || role.equals(RoleMetadata.SNAPSHOT)) {
      long version = old.snapshot.version + 1;
      timestamp =
          naming(
              RoleMetadata.SNAPSHOT, version, sign(RoleMetadata.SNAPSHOT, version, snapshot, root));
    }
    sign(RoleMetadata.TIMESTAMP, old.timestamp.version + 1, timestamp, root);
    write();
  }

  private byte[] sign(String role, long version, CanonicalJson content, CanonicalJson... roots)
      throws IOException {
    CanonicalJson signed =
        content
            .with("_type", role)
            .with("spec_version", "1.0.34")
            .with("version", version)
            .with(
                "expires",
                now.plusSeconds(requireNonNull(lifetimes.get(role)).getSeconds()).toString());
    byte[] bytes = keys.sign(signed, Arrays.asList(roots));
    if (bytes.length > CanonicalJson.MAX_BYTES) {
      throw new IOException(
          "the " + role + " would be past a unit's limit of " + CanonicalJson.MAX_BYTES + " bytes");
    }
    unwritten.put(RoleMetadata.path(role, version), bytes);
    return bytes;
  }

  private CanonicalJson withNewKeys(
      CanonicalJson root, String role, SignatureScheme scheme, int threshold, int spares)
      throws IOException {
    CanonicalJson listed = root.object("keys");
    if (root.object("roles").has(role)) {
      for (String id : root.object("roles").object(role).list("keyids", String.class)) {
        listed = listed.without(id);
      }
    }
    List<String> ids = new ArrayList<>();
    while (ids.size() < threshold + spares) {
      SigningKey signer = keys.create(role, scheme);
      ids.add(signer.id);
      listed = listed.with(signer.id, signer.publicKey);
    }
    return root.with("keys", listed)
        .with(
            "roles",
            root.object("roles")
                .with(role, CanonicalJson.EMPTY.with("keyids", ids).with("threshold", threshold)));
  }

  private CanonicalJson add(String target, byte[] bytes) {
    unwritten.put(TargetFile.location(target, Sha256.of(bytes)), bytes);
    return describe(bytes);
  }

  private static CanonicalJson naming(String role, long version, byte[] bytes) {
    return CanonicalJson.EMPTY.with(
        "meta", CanonicalJson.EMPTY.with(role + ".json", describe(bytes).with("version", version)));
  }

  private static CanonicalJson describe(byte[] bytes) {
    return CanonicalJson.EMPTY
        .with("length", bytes.length)
        .with("hashes", CanonicalJson.EMPTY.with("sha256", Sha256.of(bytes)));
  }

  private void write() throws IOException {
    for (Map.Entry<String, byte[]> file : unwritten.entrySet()) {
      DurableFiles.replace(folder.resolve(file.getKey()), out -> out.write(file.getValue()));
    }
    unwritten.clear();
  }
}
