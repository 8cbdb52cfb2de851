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
import org.airguide.update.stage.Offer;
import org.airguide.update.stage.Release;
import org.airguide.update.tuf.Document;
import org.airguide.update.tuf.Metadata;
import org.airguide.update.tuf.Refusal;
import org.airguide.update.tuf.Scheme;
import org.airguide.update.tuf.Sha256;
import org.airguide.update.tuf.Source;
import org.airguide.update.tuf.Target;
import org.airguide.update.tuf.Targets;
import org.airguide.update.tuf.UpdateFinding;
import org.airguide.wire.Durable;

/**
 * Changes a repository. Everything is signed before anything is written, and the timestamp is
 * written last, so that a reader sees the old state or the new.
 */
public final class Publisher implements Closeable {
  public static final List<String> ROLES =
      Collections.unmodifiableList(
          Arrays.asList(Metadata.ROOT, Metadata.TARGETS, Metadata.SNAPSHOT, Metadata.TIMESTAMP));

  private final Path folder;
  private final Keys keys;
  private final Instant now;
  private final Map<String, Duration> lifetimes = new HashMap<>();
  private final Map<String, byte[]> unwritten = new LinkedHashMap<>();
  private final FileChannel lock;

  /** Takes the repository for itself until it is closed. */
  public Publisher(Path folder, Path keys, Instant now) throws IOException {
    if (keys.toAbsolutePath().normalize().startsWith(folder.toAbsolutePath().normalize())) {
      throw new IOException("the keys must not lie in the repository, which is public");
    }
    this.folder = folder;
    this.keys = new Keys(keys);
    this.now = now.truncatedTo(ChronoUnit.SECONDS);
    lifetimes.put(Metadata.ROOT, Duration.ofDays(3650));
    lifetimes.put(Metadata.TARGETS, Duration.ofDays(365));
    lifetimes.put(Metadata.SNAPSHOT, Duration.ofDays(365));
    lifetimes.put(Metadata.TIMESTAMP, Duration.ofDays(7));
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
  public Publisher lasting(String role, Duration lifetime) {
    lifetimes.put(role, lifetime);
    return this;
  }

  /**
   * Makes an empty repository. The root and the targets need so many keys, and get spares besides.
   */
  public void init(Scheme scheme, int threshold, int spares) throws IOException {
    if (Files.exists(folder.resolve(Metadata.path(Metadata.TIMESTAMP, 0)))) {
      throw new IOException(folder + " is a repository already");
    }
    keys.requireUnused();
    Document root =
        Document.EMPTY
            .with("consistent_snapshot", true)
            .with("keys", Document.EMPTY)
            .with("roles", Document.EMPTY);
    for (String role : ROLES) {
      boolean offline = role.equals(Metadata.ROOT) || role.equals(Metadata.TARGETS);
      root = withNewKeys(root, role, scheme, offline ? threshold : 1, offline ? spares : 0);
    }
    keys.keepFirstRoot(sign(Metadata.ROOT, 1, root, root));
    byte[] targets =
        sign(Metadata.TARGETS, 1, Document.EMPTY.with("targets", Document.EMPTY), root);
    byte[] snapshot = sign(Metadata.SNAPSHOT, 1, naming(Metadata.TARGETS, 1, targets), root);
    sign(Metadata.TIMESTAMP, 1, naming(Metadata.SNAPSHOT, 1, snapshot), root);
    write();
  }

  /** Compares contents with the last release of each of some models that has not been stopped. */
  public List<Difference> compare(Contents contents, List<String> models) throws IOException {
    Repository old = open();
    Set<String> left = new HashSet<>(models);
    List<Difference> differences = new ArrayList<>();
    for (Offer offer : old.offers()) {
      if (offer.percent > 0 && left.removeAll(offer.models)) {
        Release last =
            new Release(
                offer, offer.manifest.read(Source.in(folder)), new Targets(old.targets, true));
        differences.add(new Difference(folder, last, contents));
      }
    }
    return differences;
  }

  /** Offers a release to a share of the units of some models, and gives its number. */
  public long publish(Contents contents, List<String> models, int percent) throws IOException {
    Repository old = open();
    long number =
        (old.targets.signed.has("x-last-release")
                ? old.targets.signed.number("x-last-release", 0)
                : 0)
            + 1;
    Document entries = old.targets.signed.object("targets");
    List<Document> files = new ArrayList<>();
    for (String file : contents.files.keySet()) {
      byte[] bytes = contents.read(file);
      String sha256 = Sha256.of(bytes);
      String target = "files/" + sha256.substring(0, 16) + "-" + file.replace("bundles/", "");
      entries = entries.with(target, add(target, bytes));
      Document line =
          Document.EMPTY
              .with("path", file)
              .with("target", target)
              .with("sha256", sha256)
              .with("length", bytes.length);
      Integer level = contents.levels.get(file);
      files.add(level == null ? line : line.with("level", level));
    }
    Document manifest =
        Document.EMPTY
            .with("format", Release.FORMAT)
            .with("number", number)
            .with("models", models)
            .with("files", files);
    Document custom =
        Document.EMPTY.with("release", number).with("models", models).with("percent", percent);
    String path = "releases/" + number + ".json";
    entries = entries.with(path, add(path, manifest.json()).with("custom", custom));
    signFrom(
        Metadata.TARGETS,
        old,
        old.root.signed,
        pruned(old.targets.signed.with("targets", entries), old).with("x-last-release", number));
    return number;
  }

  /** Changes the share of units that a release is offered to. At 0 it is stopped. */
  public void rollOut(long release, int percent) throws IOException {
    Repository old = open();
    Offer offer = offerOf(release, old);
    Document entries = old.targets.signed.object("targets");
    Document entry =
        entries.object(offer.path).with("custom", offer.manifest.custom.with("percent", percent));
    signFrom(
        Metadata.TARGETS,
        old,
        old.root.signed,
        old.targets.signed.with("targets", entries.with(offer.path, entry)));
  }

  /** Fails unless {@link #rollOut} could be done now. */
  public void checkRollOut(long release) throws IOException {
    Repository old = open();
    offerOf(release, old);
    for (Metadata role : Arrays.asList(old.targets, old.snapshot, old.timestamp)) {
      keys.sign(role.signed, Collections.singletonList(old.root.signed));
    }
  }

  /** Signs a role anew, with a later expiry, and the roles that name it. */
  public void renew(String role) throws IOException {
    Repository old = open();
    if (role.equals(Metadata.ROOT)) {
      sign(role, old.root.version + 1, old.root.signed, old.root.signed);
    }
    signFrom(role, old, old.root.signed, old.targets.signed);
  }

  /**
   * Revokes a role's keys, and gives it new ones. A threshold of 0 keeps the numbers as they are.
   */
  public void rotate(String role, Scheme scheme, int threshold, int spares) throws IOException {
    Repository old = open();
    // Before any key is made, this shows that the root can be signed.
    keys.sign(old.root.signed, Collections.singletonList(old.root.signed));
    int needed = (int) old.root.keysOf(role).number("threshold", 1);
    int extra = old.root.keysOf(role).object("keys").names().size() - needed;
    Document root =
        withNewKeys(
            old.root.signed,
            role,
            scheme,
            threshold == 0 ? needed : threshold,
            threshold == 0 ? extra : spares);
    sign(Metadata.ROOT, old.root.version + 1, root, old.root.signed, root);
    signFrom(role, old, root, old.targets.signed);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }

  private Offer offerOf(long release, Repository old) throws IOException {
    return old.offers().stream()
        .filter(one -> one.number == release)
        .findFirst()
        .orElseThrow(() -> new IOException(folder + " offers no release " + release));
  }

  /** Whoever can write to the folder must not get the operator to sign what they put there. */
  private Repository open() throws IOException {
    Repository old = new Repository(folder);
    if (!old.isConsistent()) {
      throw new IOException(
          folder + " has no consistent snapshots, so it is for its own tool to change");
    }
    Metadata trusted = new Metadata(Metadata.ROOT, keys.firstRoot());
    while (trusted.version < old.root.version) {
      Metadata next =
          new Metadata(
              Metadata.ROOT,
              Source.in(folder).require(Metadata.path(Metadata.ROOT, trusted.version + 1)));
      next.verifyBy(trusted);
      trusted = next;
    }
    if (!trusted.signed.equals(old.root.signed)) {
      throw new Refusal(
          UpdateFinding.WRONG_KEY, folder + " does not descend from the root beside these keys");
    }
    old.targets.verifyBy(old.root);
    return old;
  }

  /** Keeps, for each model, the releases down to its newest that all units get. */
  private Document pruned(Document signed, Repository old) throws IOException {
    Document entries = signed.object("targets");
    Set<String> whole = new HashSet<>();
    List<String> manifests =
        entries.names().stream()
            .filter(path -> path.startsWith("releases/"))
            .collect(Collectors.toList());
    manifests.sort(
        Comparator.<String>comparingInt(String::length)
            .thenComparing(Comparator.naturalOrder())
            .reversed());
    Document kept = Document.EMPTY;
    for (String path : manifests) {
      Document custom = entries.object(path).object("custom");
      List<String> models = custom.list("models", String.class);
      if (!whole.containsAll(models)) {
        kept = kept.with(path, entries.object(path));
        String location =
            Target.location(path, entries.object(path).object("hashes").text("sha256"));
        byte[] manifest =
            unwritten.containsKey(location)
                ? unwritten.get(location)
                : new Targets(old.targets, true).get(path).read(Source.in(folder));
        for (Document file : Document.parse(manifest).list("files", Document.class)) {
          kept = kept.with(file.text("target"), entries.object(file.text("target")));
        }
      }
      if (custom.number("percent", 0) >= 100) {
        whole.addAll(models);
      }
    }
    return signed.with("targets", kept);
  }

  private void signFrom(String role, Repository old, Document root, Document targets)
      throws IOException {
    Document snapshot = old.snapshot.signed;
    Document timestamp = old.timestamp.signed;
    if (role.equals(Metadata.TARGETS)) {
      long version = old.targets.version + 1;
      snapshot = naming(role, version, sign(role, version, targets, root));
    }
    if (role.equals(Metadata.TARGETS) || role.equals(Metadata.SNAPSHOT)) {
      long version = old.snapshot.version + 1;
      timestamp =
          naming(Metadata.SNAPSHOT, version, sign(Metadata.SNAPSHOT, version, snapshot, root));
    }
    sign(Metadata.TIMESTAMP, old.timestamp.version + 1, timestamp, root);
    write();
  }

  private byte[] sign(String role, long version, Document content, Document... roots)
      throws IOException {
    Document signed =
        content
            .with("_type", role)
            .with("spec_version", "1.0.34")
            .with("version", version)
            .with(
                "expires",
                now.plusSeconds(requireNonNull(lifetimes.get(role)).getSeconds()).toString());
    byte[] bytes = keys.sign(signed, Arrays.asList(roots));
    if (bytes.length > Document.MAX_BYTES) {
      throw new IOException(
          "the " + role + " would be past a unit's limit of " + Document.MAX_BYTES + " bytes");
    }
    unwritten.put(Metadata.path(role, version), bytes);
    return bytes;
  }

  private Document withNewKeys(Document root, String role, Scheme scheme, int threshold, int spares)
      throws IOException {
    Document listed = root.object("keys");
    if (root.object("roles").has(role)) {
      for (String id : root.object("roles").object(role).list("keyids", String.class)) {
        listed = listed.without(id);
      }
    }
    List<String> ids = new ArrayList<>();
    while (ids.size() < threshold + spares) {
      Signer signer = keys.create(role, scheme);
      ids.add(signer.id);
      listed = listed.with(signer.id, signer.publicKey);
    }
    return root.with("keys", listed)
        .with(
            "roles",
            root.object("roles")
                .with(role, Document.EMPTY.with("keyids", ids).with("threshold", threshold)));
  }

  private Document add(String target, byte[] bytes) {
    unwritten.put(Target.location(target, Sha256.of(bytes)), bytes);
    return describe(bytes);
  }

  private static Document naming(String role, long version, byte[] bytes) {
    return Document.EMPTY.with(
        "meta", Document.EMPTY.with(role + ".json", describe(bytes).with("version", version)));
  }

  private static Document describe(byte[] bytes) {
    return Document.EMPTY
        .with("length", bytes.length)
        .with("hashes", Document.EMPTY.with("sha256", Sha256.of(bytes)));
  }

  private void write() throws IOException {
    for (Map.Entry<String, byte[]> file : unwritten.entrySet()) {
      Durable.replace(folder.resolve(file.getKey()), out -> out.write(file.getValue()));
    }
    unwritten.clear();
  }
}
