package org.airguide.ipdc.send;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.headend.Edition;
import org.airguide.api.headend.Memory;
import org.airguide.ipdc.container.ContainerWriter;
import org.airguide.ipdc.container.Md5;
import org.airguide.ipdc.web.DeliveryList;
import org.airguide.wire.Hash;
import org.airguide.wire.Ntp;
import org.airguide.wire.xml.XmlElement;
import org.airguide.wire.xml.XmlWriter;

/**
 * One edition's delivery lists (TS 102 471 10.2), for the interactive and the complementary guide.
 */
final class Lists {
  /** The interactive channel's init container, which has no partitions (10.4). */
  final Library.Box init;

  final long version;

  private final Library library;
  private final Style style;
  private final Map<Long, Long> versions = new HashMap<>();

  Lists(Library library, Style style, Edition edition) {
    this.library = library;
    this.style = style;
    init =
        new Library.Box(
            "urn:airguide:ia:cid:1",
            1,
            ContainerWriter.init(style.init(), Collections.emptyList(), Collections.emptyList()),
            false);
    Map<Long, Long> digests = new TreeMap<>();
    library
        .subLists
        .keySet()
        .forEach(id -> digests.put(id, Hash.of(channels(id, true, true).toString())));
    version =
        issue(
            edition.memory(),
            "list",
            Hash.of(digests.toString()),
            last -> Math.max(last + 1, edition.now().getEpochSecond()));
    digests.forEach(
        (id, digest) ->
            versions.put(id, issue(edition.memory(), "sub-list " + id, digest, last -> version)));
  }

  boolean has(long subList) {
    return versions.containsKey(subList);
  }

  /**
   * Writes a list.
   *
   * @param expanded picks the sub-lists to spell out, by id and version
   */
  byte[] write(
      boolean complementary,
      boolean gzip,
      Instant expires,
      long windowSeconds,
      java.util.function.BiPredicate<Long, Long> expanded) {
    List<XmlElement> subLists = new ArrayList<>();
    for (long id : library.subLists.keySet()) {
      long changed = requireNonNull(versions.get(id));
      subLists.add(
          Xml.element(
                  "SubList",
                  "subListID",
                  id,
                  "priority",
                  subLists.size() + 1,
                  "lastupdatedSL",
                  ntp(changed))
              .withChildren(
                  expanded.test(id, changed)
                      ? channels(id, complementary, gzip)
                      : Collections.emptyList()));
    }
    return XmlWriter.document(
        Xml.element(
                "DeliveryList",
                "xmlns",
                DeliveryList.NAMESPACE,
                "listID",
                "urn:airguide:list:" + (complementary ? "complementary" : "interactive"),
                "lastupdated",
                ntp(version),
                "expirationDate",
                Ntp.seconds(expires),
                "expirationWindow",
                windowSeconds)
            .withChildren(subLists));
  }

  static long ntp(long epochSecond) {
    return Ntp.seconds(Instant.ofEpochSecond(epochSecond));
  }

  private List<XmlElement> channels(long id, boolean complementary, boolean gzip) {
    List<XmlElement> web = new ArrayList<>();
    List<XmlElement> air = new ArrayList<>();
    if (id == 0) {
      web.add(line("IAInitContainer", init, gzip));
      library
          .init
          .filter(box -> complementary)
          .ifPresent(box -> air.add(line("BCInitContainer", box, !style.gzipsFragments())));
    }
    for (Library.Box box : requireNonNull(library.subLists.get(id))) {
      if (complementary && box.onAir) {
        air.add(line("BCContainer", box, !style.gzipsFragments()));
      } else {
        web.add(line("IAContainer", box, gzip));
      }
    }
    if (id == 0) {
      library.files.forEach(
          (uri, file) ->
              (complementary ? air : web)
                  .add(
                      Xml.element(
                          "Fragment",
                          "ID",
                          uri,
                          "mimeType",
                          Library.typeOf(file),
                          "size",
                          file.length,
                          "MD5",
                          Md5.of(file))));
    }
    return Stream.of(
            Xml.element("IADeliveryChannel").withChildren(web),
            Xml.element("BCDeliveryChannel").withChildren(air))
        .filter(channel -> !channel.children().isEmpty())
        .collect(Collectors.toList());
  }

  private static XmlElement line(String name, Library.Box box, boolean gzip) {
    return Xml.element(
        name,
        "containerID",
        box.id,
        "version",
        box.version,
        "size",
        box.size,
        "MD5",
        box.md5(gzip));
  }

  /** A time that stays while the digest does. Two editions within a second get two. */
  private static long issue(Memory memory, String key, long digest, UnaryOperator<Long> next) {
    memory.stamp("list", key, new byte[0]);
    ByteBuffer last =
        ByteBuffer.wrap(memory.exchange("list", key, new byte[0]).orElse(new byte[16]));
    long time = last.getLong(0) == digest ? last.getLong(8) : next.apply(last.getLong(8));
    memory.exchange("list", key, ByteBuffer.allocate(16).putLong(digest).putLong(time).array());
    return time;
  }
}
