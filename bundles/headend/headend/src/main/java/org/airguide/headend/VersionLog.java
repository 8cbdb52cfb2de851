package org.airguide.headend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.airguide.api.headend.VersionRegistry;
import org.airguide.base.bytes.Digests;
import org.airguide.base.bytes.SerialNumbers;
import org.jspecify.annotations.Nullable;

/** The numbers and versions given so far. An edition works on a {@link Draft} of it. */
final class VersionLog {
  private static final long KEEP_SECONDS = 30 * 86_400;
  private static final byte[] NOTHING = new byte[0];

  private final Optional<StateFile> file;
  private Map<String, Series> all = new TreeMap<>();

  VersionLog(Optional<Path> path) throws IOException {
    file = path.map(known -> new StateFile(known, "logbook"));
    if (file.isPresent()) {
      file.get().read(this::read);
    }
  }

  /** The log of a dialect, in the state folder if there is one. */
  static VersionLog of(SendOptions options) throws IOException {
    return new VersionLog(
        options.state.map(folder -> folder.resolve(options.dialect + ".logbook")));
  }

  Draft draft(Instant now) {
    return new Draft(now.getEpochSecond());
  }

  private void read(DataInputStream in) throws IOException {
    for (int left = in.readInt(); left > 0; left--) {
      String name = new String(StateFile.bytes(in), UTF_8);
      Series series = new Series(in.readLong());
      all.put(name, series);
      for (int count = in.readInt(); count > 0; count--) {
        String key = new String(StateFile.bytes(in), UTF_8);
        Line line =
            new Line(in.readLong(), in.readInt(), in.readLong(), in.readLong(), in.readLong());
        line.kept = StateFile.bytes(in);
        series.lines.put(key, line);
      }
    }
  }

  private static void write(Map<String, Series> all, DataOutputStream out) throws IOException {
    out.writeInt(all.size());
    for (Map.Entry<String, Series> series : all.entrySet()) {
      StateFile.put(out, series.getKey().getBytes(UTF_8));
      out.writeLong(series.getValue().last);
      out.writeInt(series.getValue().lines.size());
      for (Map.Entry<String, Line> entry : series.getValue().lines.entrySet()) {
        Line line = entry.getValue();
        StateFile.put(out, entry.getKey().getBytes(UTF_8));
        out.writeLong(line.number);
        out.writeInt(line.version);
        out.writeLong(line.digest);
        out.writeLong(line.changed);
        out.writeLong(line.used);
        StateFile.put(out, line.kept);
      }
    }
  }

  /** One edition's view, which changes nothing until it is committed. */
  final class Draft implements VersionRegistry {
    private final long now;
    private final Map<String, Series> next = new TreeMap<>();
    private final MessageDigest md5 = Digests.md5();

    private Draft(long now) {
      this.now = now;
    }

    @Override
    public Stamp stamp(String name, String key, byte[] content, OptionalLong given) {
      Series series = series(name);
      Line line = series.lines.get(key);
      if (line != null) {
        return line;
      }
      long digest = ByteBuffer.wrap(md5.digest(content)).getLong();
      Line old = earlier(name, key);
      if (old == null) {
        line = new Line(++series.last, (int) given.orElse(now), digest, now, now);
      } else {
        int version =
            given.isPresent() && SerialNumbers.isAfter(given.getAsLong(), old.version(), 32)
                ? (int) given.getAsLong()
                : old.version + (digest == old.digest ? 0 : 1);
        line =
            new Line(old.number, version, digest, version == old.version ? old.changed : now, now);
      }
      series.lines.put(key, line);
      return line;
    }

    @Override
    public Optional<byte[]> exchange(String name, String key, byte[] bytes) {
      requireNonNull(series(name).lines.get(key), "it has no stamp").kept = bytes;
      return Optional.ofNullable(earlier(name, key))
          .map(old -> old.kept)
          .filter(kept -> kept.length > 0);
    }

    /** Returns once it is on disk. */
    void commit() throws IOException {
      all.forEach(
          (name, old) -> {
            Map<String, Line> lines = series(name).lines;
            old.lines.forEach(
                (key, line) -> {
                  if (now - line.used < KEEP_SECONDS) {
                    // Receivers drop what is withdrawn, so its bytes are no base for an update.
                    lines.computeIfAbsent(
                        key,
                        gone ->
                            new Line(
                                line.number, line.version, line.digest, line.changed, line.used));
                  }
                });
          });
      if (file.isPresent()) {
        file.get().write(out -> write(next, out));
      }
      all = next;
    }

    private Series series(String name) {
      return next.computeIfAbsent(
          name, key -> new Series(all.getOrDefault(key, new Series(0)).last));
    }

    private @Nullable Line earlier(String name, String key) {
      Series old = all.get(name);
      return old == null ? null : old.lines.get(key);
    }
  }

  private static final class Series {
    final Map<String, Line> lines = new HashMap<>();
    long last;

    Series(long last) {
      this.last = last;
    }
  }

  private static final class Line implements VersionRegistry.Stamp {
    final long number;
    final int version;
    final long digest;
    final long changed;
    final long used;
    byte[] kept = NOTHING;

    Line(long number, int version, long digest, long changed, long used) {
      this.number = number;
      this.version = version;
      this.digest = digest;
      this.changed = changed;
      this.used = used;
    }

    @Override
    public long number() {
      return number;
    }

    @Override
    public long version() {
      return version & 0xFFFFFFFFL;
    }

    @Override
    public Instant changed() {
      return Instant.ofEpochSecond(changed);
    }
  }
}
