package org.airguide.oma;

import static java.util.stream.Collectors.toSet;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.format.versioned.VersionedBatch;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.SerialNumbers;
import org.airguide.oma.http.InteractionChannel;
import org.airguide.oma.sgdd.DeclaredIdLists;

/** Does what a notification or an operator asks of a reception. It is for the worker alone. */
final class ReceptionCommands {
  /** Anyone can transmit a prompt, so a flood of them must not become a flood of requests. */
  private static final long PAUSE_MILLIS = 10_000;

  private final InteractionChannel channel;
  private final Set<String> outdated = new HashSet<>();
  private final Set<Key> named = new LinkedHashSet<>();
  private long notBefore = Long.MIN_VALUE;

  ReceptionCommands(InteractionChannel channel) {
    this.channel = channel;
  }

  void refresh(String origin) {
    origins().stream().filter(one -> origin.isEmpty() || origin.equals(one)).forEach(outdated::add);
  }

  void expect(Key fragment, long version) throws IOException {
    Optional<String> origin = owner(fragment.origin(), fragment.id());
    if (!origin.isPresent()) {
      return;
    }
    Key key = new Key(origin.get(), fragment.id());
    Optional<FragmentRecord> held = channel.sink.newest(key);
    if (!held.isPresent() || SerialNumbers.isAfter(version, held.get().version(), 32)) {
      try (VersionedBatch batch = channel.context.versioned.batch(key.origin())) {
        batch.markStale(key.id(), version);
        batch.apply(CarryingObject.NONE);
      }
      outdated.add(key.origin());
      if (named.size() < DeclaredIdLists.MOST_IN_ONE) {
        named.add(key);
      }
    }
  }

  void tick() {
    long now = channel.services.elapsedMillis();
    if (outdated.isEmpty() || now < notBefore) {
      return;
    }
    notBefore = now + PAUSE_MILLIS;
    outdated.forEach(channel.planner::readAgain);
    outdated.forEach(channel::refresh);
    if (channel.services.allows(channel.services.followsRecording())) {
      named.forEach(key -> channel.gapsOf(key.origin()).addNamed(key.id()));
    }
    outdated.clear();
    named.clear();
  }

  /** The origin that a message means. One that names none means the only one. */
  Optional<String> owner(String origin, String where) {
    Set<String> known = origins();
    if (origin.isEmpty() && known.size() > 1) {
      channel.context.findings.report(
          OmaFinding.BAD_UPDATE,
          where,
          "left out: nothing says which of " + known.size() + " guides it is for");
      return Optional.empty();
    }
    return known.stream().filter(one -> origin.isEmpty() || origin.equals(one)).findFirst();
  }

  /** Bytes as an object of the session that brings the origin's descriptors. */
  ReceivedObject asObject(String origin, String source, byte[] bytes) {
    ObjectAddress saved = ObjectAddress.inFolder(source, source);
    ObjectAddress address =
        channel
            .planner
            .sessionOf(origin)
            .map(session -> ObjectAddress.inSession(session, saved.entry()))
            .orElse(saved);
    return new ReceivedObject() {
      @Override
      public ObjectAddress address() {
        return address;
      }

      @Override
      public long length() {
        return bytes.length;
      }

      @Override
      public InputStream open() {
        return new ByteArrayInputStream(bytes);
      }
    };
  }

  private Set<String> origins() {
    return Stream.concat(channel.planner.origins(), channel.origins()).collect(toSet());
  }
}
