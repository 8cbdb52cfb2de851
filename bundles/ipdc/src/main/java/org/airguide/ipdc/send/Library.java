package org.airguide.ipdc.send;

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
import org.airguide.ipdc.container.Container;
import org.airguide.ipdc.container.Md5;
import org.airguide.ipdc.container.Piece;
import org.airguide.wire.Compression;
import org.airguide.wire.Streams;
import org.airguide.wire.xml.XmlReader;

/** One edition's containers and files, indexed. Once it is filled, any thread may read it. */
final class Library {
  /** A container, kept gzipped. */
  static final class Box {
    final String id;
    final long version;
    final int size;
    final boolean onAir;
    final byte[] gzipped;
    private final String plainMd5;
    private final String gzippedMd5;

    Box(String id, long version, byte[] bytes, boolean onAir) {
      this.id = id;
      this.version = version & 0xFFFF;
      this.onAir = onAir;
      size = bytes.length;
      gzipped = Compression.GZIP.compress(bytes);
      plainMd5 = Md5.of(bytes);
      gzippedMd5 = Md5.of(gzipped);
    }

    /** That of the bytes as they are sent. */
    String md5(boolean gzip) {
      return gzip ? gzippedMd5 : plainMd5;
    }

    byte[] bytes(boolean gzip) throws IOException {
      try (InputStream in = Compression.GZIP.inflate(new ByteArrayInputStream(gzipped))) {
        return gzip ? gzipped : Streams.readAll(in);
      }
    }
  }

  /** The containers of each sub-list: 0 for what is timeless, and else the day since 1970. */
  final NavigableMap<Long, List<Box>> subLists = new TreeMap<>();

  final Map<String, byte[]> files = new TreeMap<>();
  final Map<String, Box> boxes = new HashMap<>();
  Optional<Box> init = Optional.empty();

  private final Map<String, Map.Entry<Box, Integer>> places = new HashMap<>();

  Library() {
    subLists.put(0L, new ArrayList<>());
  }

  static String typeOf(byte[] file) {
    return XmlReader.startsLikeXml(file)
        ? "application/mbms-associated-procedure-description+xml"
        : "application/sdp";
  }

  void add(long subList, Box box, Map<String, Piece> pieces) {
    subLists.computeIfAbsent(subList, day -> new ArrayList<>()).add(box);
    boxes.put(box.id, box);
    pieces.forEach(
        (id, piece) ->
            places.put(id, new java.util.AbstractMap.SimpleImmutableEntry<>(box, piece.number)));
  }

  /** Those of some fragments and files that there are. Each container is opened once. */
  List<Piece> pieces(Collection<String> ids) throws IOException {
    List<Piece> found = new ArrayList<>();
    Map<Box, Set<Integer>> wanted = new LinkedHashMap<>();
    for (String id : ids) {
      Map.Entry<Box, Integer> place = places.get(id);
      byte[] file = files.get(id);
      if (place != null) {
        wanted.computeIfAbsent(place.getKey(), box -> new HashSet<>()).add(place.getValue());
      } else if (file != null) {
        found.add(Piece.auxiliary(0xFFFFFF - found.size(), 0, id, typeOf(file), file));
      }
    }
    for (Map.Entry<Box, Set<Integer>> box : wanted.entrySet()) {
      Container.read(() -> new ByteArrayInputStream(box.getKey().gzipped))
          .forEach(
              2 << 20,
              piece -> {
                if (box.getValue().contains(piece.number)) {
                  found.add(piece);
                }
              });
    }
    return found;
  }
}
