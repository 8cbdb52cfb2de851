package org.airguide.update.tuf;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.airguide.base.io.DurableFiles;
import org.airguide.base.text.UntrustedText;

/**
 * The metadata that a unit has verified, kept in a folder, and the workflow that renews it (TUF 5).
 */
public final class TrustedMetadata {
  private static final int MAX_ROTATIONS = 1024;

  private final Path folder;
  private final Map<String, RoleMetadata> held = new HashMap<>();
  private RoleMetadata root;

  /** Starts from what the folder holds, or else from the root that was provisioned. */
  public TrustedMetadata(Path folder, byte[] provisioned) throws IOException {
    this.folder = folder;
    root = new RoleMetadata(RoleMetadata.ROOT, provisioned);
    root.verifyBy(root);
    root = kept(RoleMetadata.ROOT).filter(later -> later.version > root.version).orElse(root);
    load();
  }

  /**
   * Takes what is new in a source. Each role is kept as soon as it has passed, so a failure loses
   * nothing, and another source can go on from there.
   */
  public TargetsMetadata refresh(RepositorySource source, Instant now) throws IOException {
    updateRoot(source);
    root.checkExpiry(now);
    RoleMetadata timestamp = updateTimestamp(source, now);
    RoleMetadata snapshot = update(RoleMetadata.SNAPSHOT, timestamp, source, now);
    return new TargetsMetadata(update(RoleMetadata.TARGETS, snapshot, source, now), isConsistent());
  }

  /**
   * The targets as last verified, if they are still in force.
   *
   * @throws NotYetAvailableException if newer metadata has begun to arrive
   */
  public TargetsMetadata targets(Instant now) throws IOException {
    return refresh(
        (path, sink) -> {
          RoleMetadata timestamp = held.get(RoleMetadata.TIMESTAMP);
          if (path.endsWith("root.json")) {
            return false;
          } else if (timestamp == null || !path.endsWith("timestamp.json")) {
            throw new NotYetAvailableException(path);
          }
          sink.take(new ByteArrayInputStream(timestamp.bytes), 0);
          return true;
        },
        now);
  }

  private void updateRoot(RepositorySource source) throws IOException {
    for (int i = 0; i < MAX_ROTATIONS; i++) {
      Optional<byte[]> bytes = source.read(RoleMetadata.path(RoleMetadata.ROOT, root.version + 1));
      if (!bytes.isPresent()) {
        return;
      }
      RoleMetadata next = new RoleMetadata(RoleMetadata.ROOT, bytes.get());
      next.verifyBy(root);
      next.verifyBy(next);
      if (next.version != root.version + 1) {
        throw next.refusal(UpdateFinding.OLDER, "does not follow root " + root.version);
      }
      // 5.3.11: whoever held the old keys may have raised the versions out of reach.
      if (!next.keysOf(RoleMetadata.TIMESTAMP).equals(root.keysOf(RoleMetadata.TIMESTAMP))
          || !next.keysOf(RoleMetadata.SNAPSHOT).equals(root.keysOf(RoleMetadata.SNAPSHOT))) {
        Files.deleteIfExists(file(RoleMetadata.TIMESTAMP));
        Files.deleteIfExists(file(RoleMetadata.SNAPSHOT));
      }
      save(next);
      root = next;
      load();
    }
  }

  private RoleMetadata updateTimestamp(RepositorySource source, Instant now) throws IOException {
    RoleMetadata next =
        new RoleMetadata(
            RoleMetadata.TIMESTAMP, source.require(RoleMetadata.path(RoleMetadata.TIMESTAMP, 0)));
    RoleMetadata last = held.get(RoleMetadata.TIMESTAMP);
    if (last == null || !Arrays.equals(last.bytes, next.bytes)) {
      next.verifyBy(root);
    }
    if (last != null && next.version == last.version) {
      last.checkExpiry(now);
      return last;
    } else if (last != null && next.version < last.version) {
      throw next.refusal(UpdateFinding.OLDER, "is older than timestamp " + last.version);
    }
    return accept(next, now);
  }

  private RoleMetadata update(String role, RoleMetadata above, RepositorySource source, Instant now)
      throws IOException {
    CanonicalJson meta = above.meta(role);
    RoleMetadata last = held.get(role);
    if (last != null && last.matches(meta)) {
      last.checkExpiry(now);
      return last;
    }
    String path =
        isConsistent()
            ? RoleMetadata.path(role, meta.number("version", 1))
            : "metadata/" + role + ".json";
    RoleMetadata next = new RoleMetadata(role, source.require(path));
    next.verifyBy(root);
    if (!next.matches(meta)) {
      throw next.refusal(
          UpdateFinding.MIXED,
          "is not the one that " + above.role + " " + above.version + " names");
    }
    return accept(next, now);
  }

  /** 5.4.3.2 and 5.5.5: nothing that the last version named may go back, or go. */
  private RoleMetadata accept(RoleMetadata next, Instant now) throws IOException {
    RoleMetadata last = held.get(next.role);
    if (!next.role.equals(RoleMetadata.TARGETS)) {
      CanonicalJson named = next.signed.object("meta");
      next.meta(
              next.role.equals(RoleMetadata.TIMESTAMP)
                  ? RoleMetadata.SNAPSHOT
                  : RoleMetadata.TARGETS)
          .number("version", 1);
      CanonicalJson before = last == null ? CanonicalJson.EMPTY : last.signed.object("meta");
      for (String name : before.names()) {
        if (!named.has(name)
            || named.object(name).number("version", 1) < before.object(name).number("version", 1)) {
          throw next.refusal(
              UpdateFinding.OLDER, "goes back to an older " + UntrustedText.excerpt(name));
        }
      }
    }
    next.checkExpiry(now);
    save(next);
    held.put(next.role, next);
    return next;
  }

  private boolean isConsistent() {
    return root.signed.isTrue("consistent_snapshot");
  }

  private void load() throws IOException {
    held.clear();
    for (String role :
        Arrays.asList(RoleMetadata.TIMESTAMP, RoleMetadata.SNAPSHOT, RoleMetadata.TARGETS)) {
      kept(role).ifPresent(metadata -> held.put(role, metadata));
    }
  }

  private Optional<RoleMetadata> kept(String role) throws IOException {
    try {
      RoleMetadata metadata = new RoleMetadata(role, Files.readAllBytes(file(role)));
      metadata.verifyBy(role.equals(RoleMetadata.ROOT) ? metadata : root);
      return Optional.of(metadata);
    } catch (NoSuchFileException | UpdateRefusedException absentDamagedOrRevoked) {
      return Optional.empty();
    }
  }

  private void save(RoleMetadata metadata) throws IOException {
    DurableFiles.replace(file(metadata.role), out -> out.write(metadata.bytes));
  }

  private Path file(String role) {
    return folder.resolve(role + ".json");
  }
}
