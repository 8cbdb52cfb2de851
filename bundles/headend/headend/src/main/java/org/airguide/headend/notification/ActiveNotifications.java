package org.airguide.headend.notification;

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
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;
import org.airguide.headend.StateFile;

/** The notifications in force at a head-end, which outlast a restart. Any thread may call it. */
public final class ActiveNotifications {
  /** Of urgent ones, and again of the others, so that these cannot keep those out. */
  private static final int MAX_NOTICES = 128;

  /** What a receiver reads by default, and what fits a datagram. */
  private static final int MAX_TABLE = 256 * 1024;

  private static final int MAX_TABLE_GZIPPED = 65_000;

  private final Optional<StateFile> file;
  private final Supplier<Instant> clock;
  private final Set<OutgoingNotification> passing = new HashSet<>();
  private volatile List<OutgoingNotification> notifications;

  public ActiveNotifications(Optional<Path> path, Supplier<Instant> clock) throws IOException {
    this.file = path.map(known -> new StateFile(known, "notifications"));
    this.clock = clock;
    List<OutgoingNotification> kept = new ArrayList<>();
    if (file.isPresent()) {
      file.get()
          .read(
              in -> {
                for (int count = in.readInt(); count > 0; count--) {
                  kept.add(read(in));
                }
              });
    }
    notifications = kept;
  }

  /**
   * The urgent ones first. It is a new list after each change, and may hold some that have ended.
   */
  List<OutgoingNotification> all() {
    return notifications;
  }

  List<OutgoingNotification> inForce() {
    Instant now = clock.get();
    return notifications.stream()
        .filter(notification -> now.isBefore(notification.until))
        .collect(toList());
  }

  Optional<OutgoingNotification> find(String id) {
    return notifications.stream().filter(notification -> notification.id.equals(id)).findAny();
  }

  /**
   * Takes all of them or none, and gives those that are new.
   *
   * @param removed the ids of those that leave the air
   * @param keep whether they are on disk when it returns
   */
  public synchronized List<OutgoingNotification> put(
      List<OutgoingNotification> given, Set<String> removed, boolean keep) throws IOException {
    List<OutgoingNotification> next = new ArrayList<>(inForce());
    boolean shrinks = next.removeIf(one -> removed.contains(one.id));
    List<OutgoingNotification> added = new ArrayList<>();
    for (OutgoingNotification notification : given) {
      Optional<OutgoingNotification> held =
          next.stream().filter(one -> one.id.equals(notification.id)).findAny();
      if (!held.isPresent()
          || (notification.isAea() && !held.get().xml.equals(notification.xml))
          || SerialNumbers.isAfter(notification.version, held.get().version, 32)) {
        held.ifPresent(next::remove);
        next.add(notification);
        added.add(notification);
      } else if (!held.get().xml.equals(notification.xml)
          || !held.get().audience.access.equals(notification.audience.access)
          || !held.get().audience.subscriber.equals(notification.audience.subscriber)) {
        throw new MalformedException(
            "version "
                + held.get().version
                + " of "
                + UntrustedText.excerpt(notification.id)
                + " is on air; a change needs a later one");
      }
      if (next.stream().filter(one -> one.urgent == notification.urgent).count() > MAX_NOTICES) {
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
    next.sort(Comparator.comparing(notification -> !notification.urgent));
    if (!keep) {
      passing.addAll(added);
    } else if (file.isPresent() && (shrinks || !added.isEmpty())) {
      List<OutgoingNotification> lasting =
          next.stream().filter(notification -> !passing.contains(notification)).collect(toList());
      file.get()
          .write(
              out -> {
                out.writeInt(lasting.size());
                for (OutgoingNotification notification : lasting) {
                  write(notification, out);
                }
              });
    }
    passing.retainAll(next);
    notifications = next;
    return added;
  }

  /** The one AEAT of those that are AEAs. */
  static byte[] tableOf(List<OutgoingNotification> notifications) {
    return XmlWriter.document(
        AeaWriter.table(
            notifications.stream()
                .filter(OutgoingNotification::isAea)
                .flatMap(one -> one.xml.children().stream())
                .collect(toList())));
  }

  private static void write(OutgoingNotification notification, DataOutputStream out)
      throws IOException {
    StateFile.put(out, notification.document);
    out.writeUTF(notification.audience.access);
    out.writeUTF(notification.audience.subscriber);
    out.writeUTF(notification.audience.flow.map(Flow::toString).orElse(""));
    out.writeBoolean(notification.urgent);
    out.writeLong(notification.accepted.toEpochMilli());
  }

  private static OutgoingNotification read(DataInputStream in) throws IOException {
    try {
      return new OutgoingNotification(
          new XmlReader().document(StateFile.bytes(in)),
          new OutgoingNotification.Audience(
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
