package org.airguide.headend;

import static java.util.stream.Collectors.toList;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.airguide.api.bearer.Flow;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Serial;
import org.airguide.wire.Text;
import org.airguide.wire.xml.XmlReader;
import org.airguide.wire.xml.XmlWriter;

/** The notifications in force at a head-end, which outlast a restart. Any thread may call it. */
final class NoticeBoard {
  /** Of urgent ones, and again of the others, so that these cannot keep those out. */
  private static final int MAX_NOTICES = 128;

  /** What a receiver reads by default, and what fits a datagram. */
  private static final int MAX_TABLE = 256 * 1024;

  private static final int MAX_TABLE_GZIPPED = 65_000;

  private final Optional<StateFile> file;
  private final Supplier<Instant> clock;
  private final Set<Notice> passing = new HashSet<>();
  private volatile List<Notice> notices;

  NoticeBoard(Optional<Path> path, Supplier<Instant> clock) throws IOException {
    this.file = path.map(known -> new StateFile(known, "notifications"));
    this.clock = clock;
    List<Notice> kept = new ArrayList<>();
    if (file.isPresent()) {
      file.get()
          .read(
              in -> {
                for (int count = in.readInt(); count > 0; count--) {
                  kept.add(read(in));
                }
              });
    }
    notices = kept;
  }

  /**
   * The urgent ones first. It is a new list after each change, and may hold some that have ended.
   */
  List<Notice> all() {
    return notices;
  }

  List<Notice> inForce() {
    Instant now = clock.get();
    return notices.stream().filter(notice -> now.isBefore(notice.until)).collect(toList());
  }

  Optional<Notice> find(String id) {
    return notices.stream().filter(notice -> notice.id.equals(id)).findAny();
  }

  /**
   * Takes all of them or none, and gives those that are new.
   *
   * @param removed the ids of those that leave the air
   * @param keep whether they are on disk when it returns
   */
  synchronized List<Notice> put(List<Notice> given, Set<String> removed, boolean keep)
      throws IOException {
    List<Notice> next = new ArrayList<>(inForce());
    boolean shrinks = next.removeIf(one -> removed.contains(one.id));
    List<Notice> added = new ArrayList<>();
    for (Notice notice : given) {
      Optional<Notice> held = next.stream().filter(one -> one.id.equals(notice.id)).findAny();
      if (!held.isPresent()
          || (notice.isAea() && !held.get().xml.equals(notice.xml))
          || Serial.isAfter(notice.version, held.get().version, 32)) {
        held.ifPresent(next::remove);
        next.add(notice);
        added.add(notice);
      } else if (!held.get().xml.equals(notice.xml)
          || !held.get().audience.access.equals(notice.audience.access)
          || !held.get().audience.subscriber.equals(notice.audience.subscriber)) {
        throw new MalformedException(
            "version "
                + held.get().version
                + " of "
                + Text.excerpt(notice.id)
                + " is on air; a change needs a later one");
      }
      if (next.stream().filter(one -> one.urgent == notice.urgent).count() > MAX_NOTICES) {
        throw new MalformedException(
            "past the limit of " + MAX_NOTICES + " messages of its priority in force");
      }
    }
    byte[] table = tableOf(next);
    if (table.length > MAX_TABLE || Compression.GZIP.compress(table).length > MAX_TABLE_GZIPPED) {
      throw new MalformedException(
          "the AEAT would be past the limit of "
              + MAX_TABLE
              + " bytes, or "
              + MAX_TABLE_GZIPPED
              + " when gzipped");
    }
    next.sort(Comparator.comparing(notice -> !notice.urgent));
    if (!keep) {
      passing.addAll(added);
    } else if (file.isPresent() && (shrinks || !added.isEmpty())) {
      List<Notice> lasting =
          next.stream().filter(notice -> !passing.contains(notice)).collect(toList());
      file.get()
          .write(
              out -> {
                out.writeInt(lasting.size());
                for (Notice notice : lasting) {
                  write(notice, out);
                }
              });
    }
    passing.retainAll(next);
    notices = next;
    return added;
  }

  /** The one AEAT of those that are AEAs. */
  static byte[] tableOf(List<Notice> notices) {
    return XmlWriter.document(
        AeaWriter.table(
            notices.stream()
                .filter(Notice::isAea)
                .flatMap(one -> one.xml.children().stream())
                .collect(toList())));
  }

  private static void write(Notice notice, DataOutputStream out) throws IOException {
    StateFile.put(out, notice.document);
    out.writeUTF(notice.audience.access);
    out.writeUTF(notice.audience.subscriber);
    out.writeUTF(notice.audience.flow.map(Flow::toString).orElse(""));
    out.writeBoolean(notice.urgent);
    out.writeLong(notice.accepted.toEpochMilli());
  }

  private static Notice read(DataInputStream in) throws IOException {
    try {
      return new Notice(
          new XmlReader().document(StateFile.bytes(in)),
          new Notice.Audience(
              in.readUTF(),
              in.readUTF(),
              Optional.of(in.readUTF()).filter(text -> !text.isEmpty()).map(Flow::parse)),
          in.readBoolean(),
          Instant.ofEpochMilli(in.readLong()));
    } catch (MalformedException
        | IllegalArgumentException
        | java.io.UTFDataFormatException damaged) {
      throw new EOFException();
    }
  }
}
