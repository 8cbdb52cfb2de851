package org.airguide.headend;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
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
import org.airguide.api.headend.CarouselObject;
import org.airguide.api.headend.CarouselSink;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.Digests;
import org.airguide.flute.send.OutgoingFile;
import org.jspecify.annotations.Nullable;

/** The objects of one edition, ready for the air. It does not change once it is written. */
public final class CarouselContents implements CarouselSink {
  private static final int MOST_WAITING = 4;

  /** An object as it is sent. */
  public static final class Item {
    /** Its content is the bytes on the air. */
    public final CarouselObject about;

    final OutgoingFile file;
    public final String md5;
    public final boolean gzipped;
    private final byte[] digest;

    private Item(CarouselObject object, byte[] digest, byte[] sent) {
      this.digest = digest;
      gzipped = object.isGzipped();
      CarouselObject bare =
          new CarouselObject(
              object.session(), object.toi(), object.location(), object.contentType(), sent);
      about = object.span().map(bare::about).orElse(bare);
      md5 = Digests.contentMd5(sent);
      OutgoingFile described = OutgoingFile.of(object.location(), sent);
      if (object.isGzipped()) {
        described =
            described
                .with("Content-Length", Integer.toString(object.content().length))
                .with("Content-Encoding", "gzip");
      }
      described = described.withType(object.contentType());
      for (Map.Entry<String, String> attribute : object.attributes().entrySet()) {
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
  CarouselContents(@Nullable CarouselContents last) {
    earlier = last == null ? Collections.emptyMap() : last.items;
  }

  @Override
  public void open(Session session, Map<String, String> attributes) {
    sessions.put(session, new LinkedHashMap<>(attributes));
  }

  @Override
  public void add(CarouselObject object) throws IOException {
    if (!taken.add(Arrays.asList(object.session(), object.toi()))) {
      throw new IOException(
          "the format gave TOI " + object.toi() + " twice in " + object.session());
    }
    sessions.putIfAbsent(object.session(), Collections.emptyMap());
    waiting.add(CompletableFuture.supplyAsync(() -> itemOf(object)));
    enterAllBut(MOST_WAITING);
  }

  private Item itemOf(CarouselObject object) {
    MessageDigest md5 = Digests.md5();
    md5.update(
        Arrays.asList(
                object.location(),
                object.contentType(),
                object.attributes(),
                object.span(),
                object.isGzipped())
            .toString()
            .getBytes(UTF_8));
    byte[] digest = md5.digest(object.content());
    Item item = earlier.getOrDefault(object.session(), Collections.emptyMap()).get(object.toi());
    if (item == null || !Arrays.equals(item.digest, digest)) {
      item =
          new Item(
              object,
              digest,
              object.isGzipped() ? Compression.GZIP.compress(object.content()) : object.content());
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

  public List<Item> at(String location) {
    return byLocation.getOrDefault(location, Collections.emptyList());
  }

  int size() {
    return items.values().stream().mapToInt(Map::size).sum();
  }
}
