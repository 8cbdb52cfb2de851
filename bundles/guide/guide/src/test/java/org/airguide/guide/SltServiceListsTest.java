package org.airguide.guide;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.store.GuideStore;
import org.airguide.store.message.MessageTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class SltServiceListsTest {
  private final RecordedFindings findings = new RecordedFindings();
  private GuideStore store;
  private MessageTable table;
  private SltServiceLists lists;

  @BeforeEach
  void open() throws IOException {
    store = GuideStore.open(null, GuideStore.DEFAULT_LIMIT, findings);
    table = store.table("service-lists");
    lists = new SltServiceLists(store, findings);
  }

  @AfterEach
  void close() throws IOException {
    store.close();
  }

  /** A list with one service, on channel 7.minor. */
  private static byte[] slt(int bsid, String globalId, int minor, String more) {
    return "<SLT bsid='%d'><Service serviceId='9' globalServiceID='%s' majorChannelNo='7' minorChannelNo='%d' %s/></SLT>"
        .formatted(bsid, globalId, minor, more)
        .getBytes(UTF_8);
  }

  private boolean hear(int bsid, String globalId, int minor, String more) {
    return lists.take("list" + bsid, Set.of("guide" + bsid), slt(bsid, globalId, minor, more));
  }

  private static Service service(String origin, String globalId, String channel) {
    Map<String, Object> answers =
        Map.of(
            "key",
            new Key(origin, "s"),
            "globalId",
            Optional.ofNullable(globalId),
            "channel",
            Optional.ofNullable(channel),
            "isHidden",
            false);
    return (Service)
        Proxy.newProxyInstance(
            Service.class.getClassLoader(),
            new Class<?>[] {Service.class},
            (proxy, method, arguments) -> answers.get(method.getName()));
  }

  private List<Integer> bsids(String origin, String globalId, String channel) {
    return lists.of(service(origin, globalId, channel)).stream()
        .map(one -> one.bsids().get(0))
        .toList();
  }

  @Test
  void theListOfTheGuidesOwnStreamSpeaksFirstAndByIdBeforeChannel() {
    hear(1, "urn:default", 1, "");
    hear(2, "urn:default", 1, "hidden='true'");
    assertThat(bsids("guide1", "urn:default", "7.1")).containsExactly(1);
    assertThat(bsids("guide1", "urn:default", "8.8")).containsExactly(1);
    assertThat(lists.hides(service("guide1", "urn:default", "7.1"))).isFalse();
    assertThat(lists.hides(service("guide2", "urn:default", "7.1"))).isTrue();
    assertThat(bsids("guide1", null, "7.1")).containsExactly(1);
    assertThat(bsids("guide1", null, null)).isEmpty();
    assertThat(bsids("guide1", "urn:other", "7.2")).isEmpty();
  }

  @Test
  void aServiceOnAnotherStreamMustAgreeInIdAndChannel() {
    lists.take("no guide", Set.of(), slt(3, "urn:far", 4, ""));
    assertThat(bsids("guide1", "urn:far", "7.4")).containsExactly(3);
    assertThat(bsids("guide1", "urn:far", "7.5")).isEmpty();
    assertThat(bsids("guide1", "urn:near", "7.4")).isEmpty();
    hear(4, "urn:far", 4, "hidden='true'");
    assertThat(bsids("guide1", "urn:far", "7.4")).containsExactly(4, 3);
    assertThat(lists.hides(service("guide1", "urn:far", "7.4"))).isFalse();
  }

  @Test
  void aRepeatIsNoNewsAndAListThatKeepsChangingIsSavedOnceAMinute() throws IOException {
    assertThat(hear(1, "urn:a", 1, "")).isTrue();
    assertThat(hear(1, "urn:a", 1, "")).isFalse();
    lists.tick(0);
    assertThat(hear(1, "urn:a", 2, "")).isTrue();
    lists.tick(59_000);
    assertThat(table.get("list1")).contains(slt(1, "urn:a", 1, ""));
    lists.tick(60_000);
    assertThat(table.get("list1")).contains(slt(1, "urn:a", 2, ""));
    assertThat(table.items()).extracting(item -> item.note).containsExactly("1\nguide1");
  }

  @Test
  void pastTheLimitThoseHeardLongestAgoGoFromFlashToo() throws IOException {
    for (int bsid = 1; bsid <= 100; bsid++) {
      hear(bsid, "urn:" + bsid, 1, "");
      hear(1, "urn:1", 1, "");
      lists.tick(bsid * 10_000L);
    }
    lists.save();
    lists = new SltServiceLists(store, findings);
    assertThat(table.items()).hasSize(64);
    assertThat(bsids("guide1", "urn:1", null)).containsExactly(1);
    assertThat(bsids("guide37", "urn:37", null)).isEmpty();
    assertThat(bsids("guide38", "urn:38", null)).containsExactly(38);

    for (int bsid = 1; bsid <= 9; bsid++) {
      hear(bsid, "x".repeat(30_000), 1, "");
    }
    lists.save();
    assertThat(table.items()).hasSize(4);
  }

  @Test
  void anItemThatCannotBeReadCostsOnlyItself() throws IOException {
    table.put("later", "2\nguide2", slt(2, "urn:b", 1, ""));
    table.put("cut", "1\nguide3", "<SLT bsid='3'><Serv".getBytes(UTF_8));
    table.put("sound", "1\nguide1", slt(1, "urn:a", 1, ""));
    lists = new SltServiceLists(store, findings);
    assertThat(findings.codes()).containsExactly("guide.not-kept", "guide.not-kept");
    assertThat(bsids("guide1", "urn:a", null)).containsExactly(1);
    assertThat(bsids("guide2", "urn:b", null)).isEmpty();
  }
}
