package org.airguide.headend;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.airguide.api.delivery.Session;
import org.airguide.api.headend.Carousel;
import org.airguide.api.headend.Parcel;
import org.airguide.flute.send.OutgoingFile;
import org.airguide.wire.Compression;
import org.jspecify.annotations.Nullable;

/** The objects of one edition, ready for the air. It does not change once it is written. */
final class Lineup implements Carousel {
  private static final int MOST_WAITING = 4;

  /** An object as it is sent. */
  static final class Item {
    /** Its content is the bytes on the air. */
    final Parcel about;

    final OutgoingFile file;
    final String md5;
    final boolean gzipped;
    private final byte[] digest;

    private Item(Parcel parcel, byte[] digest, byte[] sent) {
      this.digest = digest;
      gzipped = parcel.isGzipped();
      Parcel bare =
          new Parcel(parcel.session(), parcel.toi(), parcel.location(), parcel.contentType(), sent);
      about = parcel.span().map(bare::about).orElse(bare);
      md5 = Base64.getEncoder().encodeToString(Digests.md5().digest(sent));
      OutgoingFile described = OutgoingFile.of(parcel.location(), sent);
      if (parcel.isGzipped()) {
        described =
            described
                .with("Content-Length", Integer.toString(parcel.content().length))
                .with("Content-Encoding", "gzip");
      }
      described = described.withType(parcel.contentType());
      for (Map.Entry<String, String> attribute : parcel.attributes().entrySet()) {
        described = described.with(attribute.getKey(), attribute.getValue());
      }
      file = described;
    }
  }

  /** In the order of opening, each with the further attributes of its file table. */
  final Map<Session, Map<String, String>> sessions = new LinkedHashMap<>();

  private final Map<Session, Map<Long, Item>> items = new HashMap<>();
  private final Map<String, List<Item>> byLocation = new HashMap<>();
  private final Set<List<Object>> taken = new HashSet<>();

  /** Objects are compressed on other threads, while the format writes the next few. */
  private final Deque<CompletableFuture<Item>> waiting = new ArrayDeque<>();

  private Map<Session, Map<Long, Item>> earlier;

  /** What has not changed since the last edition is not compressed again. */
  Lineup(@Nullable Lineup last) {
    earlier = last == null ? Collections.emptyMap() : last.items;
  }

  @Override
  public void open(Session session, Map<String, String> attributes) {
    sessions.put(session, new LinkedHashMap<>(attributes));
  }

  @Override
  public void add(Parcel parcel) throws IOException {
    if (!taken.add(Arrays.asList(parcel.session(), parcel.toi()))) {
      throw new IOException(
          "the format gave TOI " + parcel.toi() + " twice in " + parcel.session());
    }
    sessions.putIfAbsent(parcel.session(), Collections.emptyMap());
    waiting.add(CompletableFuture.supplyAsync(() -> itemOf(parcel)));
    enterAllBut(MOST_WAITING);
  }

  private Item itemOf(Parcel parcel) {
    MessageDigest md5 = Digests.md5();
    md5.update(
        Arrays.asList(
                parcel.location(),
                parcel.contentType(),
                parcel.attributes(),
                parcel.span(),
                parcel.isGzipped())
            .toString()
            .getBytes(UTF_8));
    byte[] digest = md5.digest(parcel.content());
    Item item = earlier.getOrDefault(parcel.session(), Collections.emptyMap()).get(parcel.toi());
    if (item == null || !Arrays.equals(item.digest, digest)) {
      item =
          new Item(
              parcel,
              digest,
              parcel.isGzipped() ? Compression.GZIP.compress(parcel.content()) : parcel.content());
    }
    return item;
  }

  private void enterAllBut(int most) {
    while (waiting.size() > most) {
      Item item = waiting.pop().join();
      items
          .computeIfAbsent(item.about.session(), key -> new LinkedHashMap<>())
          .put(item.about.toi(), item);
      byLocation.computeIfAbsent(item.about.location(), key -> new ArrayList<>()).add(item);
    }
  }

  /** Waits for the last objects, and lets go of the last edition. */
  void finish() {
    enterAllBut(0);
    earlier = Collections.emptyMap();
  }

  Map<Long, Item> of(Session session) {
    return items.getOrDefault(session, Collections.emptyMap());
  }

  List<Item> at(String location) {
    return byLocation.getOrDefault(location, Collections.emptyList());
  }

  int size() {
    return items.values().stream().mapToInt(Map::size).sum();
  }
}
