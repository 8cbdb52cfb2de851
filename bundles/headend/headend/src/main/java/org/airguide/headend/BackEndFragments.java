package org.airguide.headend;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.base.xml.XmlNames;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.headend.source.MutableFragmentGroup;
import org.airguide.headend.source.TimeGroups;

/** The newest of each fragment that a back end has sent. It is immutable. */
final class BackEndFragments {
  private static final long MAX_BYTES = 256 << 20;
  private static final Duration KEEP_EXPIRED = Duration.ofDays(30);

  private final Optional<StateFile> file;
  private final Map<String, byte[]> fragments;

  private BackEndFragments(Optional<StateFile> file, Map<String, byte[]> fragments) {
    this.file = file;
    this.fragments = fragments;
  }

  static BackEndFragments open(Optional<Path> path) throws IOException {
    BackEndFragments received =
        new BackEndFragments(
            path.map(known -> new StateFile(known, "inbox")), new LinkedHashMap<>());
    if (received.file.isPresent()) {
      received
          .file
          .get()
          .read(
              in -> {
                for (int left = in.readInt(); left > 0; left--) {
                  received.fragments.put(
                      new String(StateFile.bytes(in), UTF_8), StateFile.bytes(in));
                }
              });
    }
    return received;
  }

  boolean holds(Map<String, byte[]> some) {
    return some.entrySet().stream()
        .allMatch(one -> Arrays.equals(one.getValue(), fragments.get(one.getKey())));
  }

  /** Adds fragments, and leaves out the earlier ones whose validity is long over. */
  BackEndFragments plus(Map<String, byte[]> more, Instant now) throws IOException {
    XmlReader xml = new XmlReader();
    Map<String, byte[]> all = new LinkedHashMap<>();
    for (Map.Entry<String, byte[]> old : fragments.entrySet()) {
      Optional<Instant> end =
          xml.document(old.getValue())
              .attributeOfAnyCase(new XmlNames("validTo"))
              .flatMap(XmlValues::time);
      if (end.orElse(now).isAfter(now.minus(KEEP_EXPIRED))) {
        all.put(old.getKey(), old.getValue());
      }
    }
    all.putAll(more);
    if (all.values().stream().mapToLong(bytes -> bytes.length).sum() > MAX_BYTES) {
      throw new EditionPublisher.InvalidEditionException(
          "past the limit of " + MAX_BYTES + " bytes for all accepted fragments", null);
    }
    return new BackEndFragments(file, all);
  }

  void save() throws IOException {
    if (file.isPresent()) {
      file.get()
          .write(
              out -> {
                out.writeInt(fragments.size());
                for (Map.Entry<String, byte[]> fragment : fragments.entrySet()) {
                  StateFile.put(out, fragment.getKey().getBytes(UTF_8));
                  StateFile.put(out, fragment.getValue());
                }
              });
    }
  }

  /** A guide in which these take the place of those with their ids, and the rest are added. */
  Iterable<FragmentGroup> over(Iterable<FragmentGroup> source) throws IOException {
    if (fragments.isEmpty()) {
      return source;
    }
    Map<String, byte[]> added = new LinkedHashMap<>(fragments);
    List<FragmentGroup> groups = new ArrayList<>();
    for (FragmentGroup group : source) {
      MutableFragmentGroup merged = new MutableFragmentGroup(group.span(), group.serviceId());
      group
          .fragments()
          .forEach(
              (name, bytes) -> {
                String id =
                    group instanceof MutableFragmentGroup
                        ? ((MutableFragmentGroup) group).idOf(name)
                        : name;
                byte[] sent = added.remove(id);
                if (sent != null) {
                  merged.add(id, sent);
                } else if (!fragments.containsKey(id)) {
                  merged.add(name, bytes);
                }
              });
      groups.add(merged);
    }
    groups.addAll(TimeGroups.of(added));
    return groups;
  }
}
