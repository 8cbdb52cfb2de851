package org.airguide.writers.ipdc;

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
import org.airguide.api.headend.GuideEdition;
import org.airguide.api.headend.VersionRegistry;
import org.airguide.base.bytes.Digests;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.time.NtpTime;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;
import org.airguide.ipdc.http.DeliveryList;

/**
 * One edition's delivery lists (TS 102 471 10.2), for the interactive and the complementary guide.
 */
final class DeliveryListWriter {
  /** The interactive channel's init container, which has no partitions (10.4). */
  final EsgEditionIndex.IndexedContainer init;

  final long version;

  private final EsgEditionIndex index;
  private final EsgOutputDialect dialect;
  private final Map<Long, Long> versions = new HashMap<>();

  DeliveryListWriter(EsgEditionIndex index, EsgOutputDialect dialect, GuideEdition edition) {
    this.index = index;
    this.dialect = dialect;
    init =
        new EsgEditionIndex.IndexedContainer(
            "urn:airguide:ia:cid:1",
            1,
            ContainerWriter.init(dialect.init(), Collections.emptyList(), Collections.emptyList()),
            false);
    Map<Long, Long> digests = new TreeMap<>();
    index
        .subLists
        .keySet()
        .forEach(id -> digests.put(id, KeyHash.of(channels(id, true, true).toString())));
    version =
        issue(
            edition.versions(),
            "list",
            KeyHash.of(digests.toString()),
            last -> Math.max(last + 1, edition.now().getEpochSecond()));
    digests.forEach(
        (id, digest) ->
            versions.put(id, issue(edition.versions(), "sub-list " + id, digest, last -> version)));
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
    for (long id : index.subLists.keySet()) {
      long changed = requireNonNull(versions.get(id));
      subLists.add(
          EsgXml.element(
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
        EsgXml.element(
                "DeliveryList",
                "xmlns",
                DeliveryList.NAMESPACE,
                "listID",
                "urn:airguide:list:" + (complementary ? "complementary" : "interactive"),
                "lastupdated",
                ntp(version),
                "expirationDate",
                NtpTime.seconds(expires),
                "expirationWindow",
                windowSeconds)
            .withChildren(subLists));
  }

  static long ntp(long epochSecond) {
    return NtpTime.seconds(Instant.ofEpochSecond(epochSecond));
  }

  private List<XmlElement> channels(long id, boolean complementary, boolean gzip) {
    List<XmlElement> web = new ArrayList<>();
    List<XmlElement> air = new ArrayList<>();
    if (id == 0) {
      web.add(line("IAInitContainer", init, gzip));
      index
          .init
          .filter(container -> complementary)
          .ifPresent(
              container -> air.add(line("BCInitContainer", container, !dialect.gzipsFragments())));
    }
    for (EsgEditionIndex.IndexedContainer container : requireNonNull(index.subLists.get(id))) {
      if (complementary && container.onAir) {
        air.add(line("BCContainer", container, !dialect.gzipsFragments()));
      } else {
        web.add(line("IAContainer", container, gzip));
      }
    }
    if (id == 0) {
      index.files.forEach(
          (uri, file) ->
              (complementary ? air : web)
                  .add(
                      EsgXml.element(
                          "Fragment",
                          "ID",
                          uri,
                          "mimeType",
                          EsgEditionIndex.typeOf(file),
                          "size",
                          file.length,
                          "MD5",
                          Digests.contentMd5(file))));
    }
    return Stream.of(
            EsgXml.element("IADeliveryChannel").withChildren(web),
            EsgXml.element("BCDeliveryChannel").withChildren(air))
        .filter(channel -> !channel.children().isEmpty())
        .collect(Collectors.toList());
  }

  private static XmlElement line(
      String name, EsgEditionIndex.IndexedContainer container, boolean gzip) {
    return EsgXml.element(
        name,
        "containerID",
        container.id,
        "version",
        container.version,
        "size",
        container.size,
        "MD5",
        container.md5(gzip));
  }

  /** A time that stays while the digest does. Two editions within a second get two. */
  private static long issue(
      VersionRegistry registry, String key, long digest, UnaryOperator<Long> next) {
    registry.stamp("list", key, new byte[0]);
    ByteBuffer last =
        ByteBuffer.wrap(registry.exchange("list", key, new byte[0]).orElse(new byte[16]));
    long time = last.getLong(0) == digest ? last.getLong(8) : next.apply(last.getLong(8));
    registry.exchange("list", key, ByteBuffer.allocate(16).putLong(digest).putLong(time).array());
    return time;
  }
}
