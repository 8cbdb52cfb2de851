package org.airguide.writers.ipdc;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.Digests;
import org.airguide.base.xml.XmlReader;
import org.airguide.ipdc.container.EncapsulatedFragment;
import org.airguide.ipdc.container.EsgContainer;

/** One edition's containers and files, indexed. Once it is filled, any thread may read it. */
final class EsgEditionIndex {
  /** A container, kept gzipped. */
  static final class IndexedContainer {
    final String id;
    final long version;
    final int size;
    final boolean onAir;
    final byte[] gzipped;
    private final String plainMd5;
    private final String gzippedMd5;

    IndexedContainer(String id, long version, byte[] bytes, boolean onAir) {
      this.id = id;
      this.version = version & 0xFFFF;
      this.onAir = onAir;
      size = bytes.length;
      gzipped = Compression.GZIP.compress(bytes);
      plainMd5 = Digests.contentMd5(bytes);
      gzippedMd5 = Digests.contentMd5(gzipped);
    }

    /** That of the bytes as they are sent. */
    String md5(boolean gzip) {
      return gzip ? gzippedMd5 : plainMd5;
    }

    byte[] bytes(boolean gzip) throws IOException {
      try (InputStream in = Compression.GZIP.inflate(new ByteArrayInputStream(gzipped))) {
        return gzip ? gzipped : BoundedStreams.readAll(in);
      }
    }
  }

  /** The containers of each sub-list: 0 for what is timeless, and else the day since 1970. */
  final NavigableMap<Long, List<IndexedContainer>> subLists = new TreeMap<>();

  final Map<String, byte[]> files = new TreeMap<>();
  final Map<String, IndexedContainer> containers = new HashMap<>();
  Optional<IndexedContainer> init = Optional.empty();

  private final Map<String, Map.Entry<IndexedContainer, Integer>> places = new HashMap<>();

  EsgEditionIndex() {
    subLists.put(0L, new ArrayList<>());
  }

  static String typeOf(byte[] file) {
    return XmlReader.startsLikeXml(file)
        ? "application/mbms-associated-procedure-description+xml"
        : "application/sdp";
  }

  void add(long subList, IndexedContainer container, Map<String, EncapsulatedFragment> fragments) {
    subLists.computeIfAbsent(subList, day -> new ArrayList<>()).add(container);
    containers.put(container.id, container);
    fragments.forEach(
        (id, fragment) ->
            places.put(
                id, new java.util.AbstractMap.SimpleImmutableEntry<>(container, fragment.number)));
  }

  /** Those of some fragments and files that there are. Each container is opened once. */
  List<EncapsulatedFragment> pieces(Collection<String> ids) throws IOException {
    List<EncapsulatedFragment> found = new ArrayList<>();
    Map<IndexedContainer, Set<Integer>> wanted = new LinkedHashMap<>();
    for (String id : ids) {
      Map.Entry<IndexedContainer, Integer> place = places.get(id);
      byte[] file = files.get(id);
      if (place != null) {
        wanted.computeIfAbsent(place.getKey(), container -> new HashSet<>()).add(place.getValue());
      } else if (file != null) {
        found.add(
            EncapsulatedFragment.auxiliary(0xFFFFFF - found.size(), 0, id, typeOf(file), file));
      }
    }
    for (Map.Entry<IndexedContainer, Set<Integer>> container : wanted.entrySet()) {
      EsgContainer.read(() -> new ByteArrayInputStream(container.getKey().gzipped))
          .forEach(
              2 << 20,
              fragment -> {
                if (container.getValue().contains(fragment.number)) {
                  found.add(fragment);
                }
              });
    }
    return found;
  }
}
