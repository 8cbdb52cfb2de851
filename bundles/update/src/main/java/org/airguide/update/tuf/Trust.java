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
import org.airguide.wire.Durable;
import org.airguide.wire.Text;

/**
 * The metadata that a unit has verified, kept in a folder, and the workflow that renews it (TUF 5).
 */
public final class Trust {
  private static final int MAX_ROTATIONS = 1024;

  private final Path folder;
  private final Map<String, Metadata> held = new HashMap<>();
  private Metadata root;

  /** Starts from what the folder holds, or else from the root that was provisioned. */
  public Trust(Path folder, byte[] provisioned) throws IOException {
    this.folder = folder;
    root = new Metadata(Metadata.ROOT, provisioned);
    root.verifyBy(root);
    root = kept(Metadata.ROOT).filter(later -> later.version > root.version).orElse(root);
    load();
  }

  /**
   * Takes what is new in a source. Each role is kept as soon as it has passed, so a failure loses
   * nothing, and another source can go on from there.
   */
  public Targets refresh(Source source, Instant now) throws IOException {
    updateRoot(source);
    root.checkExpiry(now);
    Metadata timestamp = updateTimestamp(source, now);
    Metadata snapshot = update(Metadata.SNAPSHOT, timestamp, source, now);
    return new Targets(update(Metadata.TARGETS, snapshot, source, now), isConsistent());
  }

  /**
   * The targets as last verified, if they are still in force.
   *
   * @throws Pending if newer metadata has begun to arrive
   */
  public Targets targets(Instant now) throws IOException {
    return refresh(
        (path, sink) -> {
          Metadata timestamp = held.get(Metadata.TIMESTAMP);
          if (path.endsWith("root.json")) {
            return false;
          } else if (timestamp == null || !path.endsWith("timestamp.json")) {
            throw new Pending(path);
          }
          sink.take(new ByteArrayInputStream(timestamp.bytes), 0);
          return true;
        },
        now);
  }

  private void updateRoot(Source source) throws IOException {
    for (int i = 0; i < MAX_ROTATIONS; i++) {
      Optional<byte[]> bytes = source.read(Metadata.path(Metadata.ROOT, root.version + 1));
      if (!bytes.isPresent()) {
        return;
      }
      Metadata next = new Metadata(Metadata.ROOT, bytes.get());
      next.verifyBy(root);
      next.verifyBy(next);
      if (next.version != root.version + 1) {
        throw next.refusal(UpdateFinding.OLDER, "does not follow root " + root.version);
      }
      // 5.3.11: whoever held the old keys may have raised the versions out of reach.
      if (!next.keysOf(Metadata.TIMESTAMP).equals(root.keysOf(Metadata.TIMESTAMP))
          || !next.keysOf(Metadata.SNAPSHOT).equals(root.keysOf(Metadata.SNAPSHOT))) {
        Files.deleteIfExists(file(Metadata.TIMESTAMP));
        Files.deleteIfExists(file(Metadata.SNAPSHOT));
      }
      save(next);
      root = next;
      load();
    }
  }

  private Metadata updateTimestamp(Source source, Instant now) throws IOException {
    Metadata next =
        new Metadata(Metadata.TIMESTAMP, source.require(Metadata.path(Metadata.TIMESTAMP, 0)));
    Metadata last = held.get(Metadata.TIMESTAMP);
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

  private Metadata update(String role, Metadata above, Source source, Instant now)
      throws IOException {
    Document meta = above.meta(role);
    Metadata last = held.get(role);
    if (last != null && last.matches(meta)) {
      last.checkExpiry(now);
      return last;
    }
    String path =
        isConsistent()
            ? Metadata.path(role, meta.number("version", 1))
            : "metadata/" + role + ".json";
    Metadata next = new Metadata(role, source.require(path));
    next.verifyBy(root);
    if (!next.matches(meta)) {
      throw next.refusal(
          UpdateFinding.MIXED,
          "is not the one that " + above.role + " " + above.version + " names");
    }
    return accept(next, now);
  }

  /** 5.4.3.2 and 5.5.5: nothing that the last version named may go back, or go. */
  private Metadata accept(Metadata next, Instant now) throws IOException {
    Metadata last = held.get(next.role);
    if (!next.role.equals(Metadata.TARGETS)) {
      Document named = next.signed.object("meta");
      next.meta(next.role.equals(Metadata.TIMESTAMP) ? Metadata.SNAPSHOT : Metadata.TARGETS)
          .number("version", 1);
      Document before = last == null ? Document.EMPTY : last.signed.object("meta");
      for (String name : before.names()) {
        if (!named.has(name)
            || named.object(name).number("version", 1) < before.object(name).number("version", 1)) {
          throw next.refusal(UpdateFinding.OLDER, "goes back to an older " + Text.excerpt(name));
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
    for (String role : Arrays.asList(Metadata.TIMESTAMP, Metadata.SNAPSHOT, Metadata.TARGETS)) {
      kept(role).ifPresent(metadata -> held.put(role, metadata));
    }
  }

  private Optional<Metadata> kept(String role) throws IOException {
    try {
      Metadata metadata = new Metadata(role, Files.readAllBytes(file(role)));
      metadata.verifyBy(role.equals(Metadata.ROOT) ? metadata : root);
      return Optional.of(metadata);
    } catch (NoSuchFileException | Refusal absentDamagedOrRevoked) {
      return Optional.empty();
    }
  }

  private void save(Metadata metadata) throws IOException {
    Durable.replace(file(metadata.role), out -> out.write(metadata.bytes));
  }

  private Path file(String role) {
    return folder.resolve(role + ".json");
  }
}
