package org.airguide.guide.query;

import static org.airguide.oma.OmaBytes.content;
import static org.airguide.oma.OmaBytes.schedule;
import static org.airguide.oma.OmaBytes.service;
import static org.airguide.oma.OmaBytes.showing;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Content;
import org.airguide.api.model.Span;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.airguide.oma.OmaRigTest;
import org.airguide.store.search.SearchQuery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTest extends OmaRigTest {
  private List<String> search(String words, Span span) {
    return rig.ask(view -> view.search(words, span, Integer.MAX_VALUE)).stream()
        .map(Programme::contentId)
        .toList();
  }

  private List<String> search(String words) {
    return search(words, Span.ALWAYS);
  }

  private static String titled(String id, String title, String description) {
    return "<Content id='%s' version='0'><Name>%s</Name><Description>%s</Description></Content>"
        .formatted(id, title, description);
  }

  @Test
  void itIgnoresCaseAndAccentsAndKnowsNoOperators() throws IOException {
    rig.give(
        service("s", ""),
        schedule("one", "s", "", showing("b", 30, 60), showing("a", 0, 30), showing("c", 60, 90)),
        content("a", "<Description>Café an der Straße, NOT far</Description>"),
        content("b", "<Description>CAFETERIA 東京の天気</Description>"),
        content("c", "<Description>Новости дня</Description>"));
    assertThat(search("cafe")).containsExactly("a", "b");
    assertThat(search("strasse CAFÉ")).containsExactly("a");
    assertThat(search("天気")).containsExactly("b");
    assertThat(search("НОВОСТ")).containsExactly("c");
    assertThat(search("\"cafe* NOT (")).containsExactly("a");
    assertThat(search("* '")).isEmpty();
    rig.give(content("a", "<Description>Tea</Description>").replace("'0'", "'1'"));
    assertThat(search("cafe")).containsExactly("b");
  }

  /** Only the first schedule is declared, and of the others the later one is better. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void hitsAreCutAsTheListingIsWhereSchedulesOverlap(int seed) throws IOException {
    Random random = new Random(seed);
    rig.descriptor(OmaBytes.sgdd("d", 1, OmaBytes.entry("", "", "s:0", "h0:0", "awaited:0")));
    rig.give(service("s", ""));
    for (int unit = 0; unit < 3; unit++) {
      List<String> fragments = new ArrayList<>();
      String[] showings = new String[40];
      for (int i = 0, stop = 0; i < showings.length; i++) {
        int start = stop + 5 * random.nextInt(120);
        stop = start + 5 * (1 + random.nextInt(i % 8 == 0 ? 90 : 20));
        showings[i] = showing(unit + "-" + i, start, stop);
        fragments.add(titled(unit + "-" + i, "News", ""));
      }
      fragments.add(schedule("h" + unit, "s", "", showings));
      rig.give(fragments.toArray(String[]::new));
    }

    assertThat(rig.<List<Programme>>ask(view -> view.search("news", Span.ALWAYS, 999)))
        .map(hit -> hit + " until " + hit.stop())
        .containsExactlyInAnyOrderElementsOf(
            rig.programmes("s").stream().map(one -> one + " until " + one.stop()).toList());
  }

  /** A content that has just been migrated is in no index of words, and is only asked this. */
  @Test
  void aSearchWithNoWordMatchesNothing() throws IOException {
    rig.give(titled("a", "News", ""));
    Content content = rig.get("a", Content.class);

    for (SearchQuery.Match way : SearchQuery.Match.values()) {
      assertThat(new SearchQuery("* ?").matches(content, way)).isFalse();
    }
  }

  /** Each line is a text, what finds it, and after a bar what does not. */
  private static final String TYPED =
      """
      Łódź dziś; lodz, ŁÓDŹ, dzis | odz
      Søndag; sondag, SØN | ndag
      Cœur de Đakovo; coeur, cœur, dakovo | ceur
      Þjóðin og Ærø; thjodin, aero | jodin
      Işık İstanbul; isik, ışık, istanbul, ISTANBUL | stanbul
      ΟΔΟΣΤΡΩΤΗΡΑΣ; οδος, οδοστρωτήρας | δοσ
      Don’t Look; dont, don't, DON’T look | dontl
      L'amour; amour, l'amour, lamour | mour
      ＦＵＬＬ ﬁlm ２４; full, film, 24 | 4
      Fuß\u00ADball; fussball, fußb | ball
      Cafe\u0301 noir; café, cafe | cafen
      internationally; international, internationally | internationals, internal
      أَخْبَار اليوم; أخبار, اخبار, الأخبار, يوم | خبار
      الأخبار; أخبار, الاخبار, ال | بار
      للأطفال; أطفال, الأطفال | طفال
      مـــدرسة ٢٤; مدرسه, مدرسة 24, ۲۴ | درسة
      مصطفى كريم; مصطفي, کریم | ريم
      חֲדָשׁוֹת הערב; חדשות, חֲדָ | דשות
      محمدﷺرسول; محمد, رسول | وسلم
      שלומי; שלום | לומי
      मौसम; मौसम, मौ | सम, मसम
      समाचार आज; सम, समाचार | समचर
      செய்திகள்; செய்தி | சயதி
      日本のニュース; 日本, ニュース, にゅーす, ﾆｭｰｽ, 本の | 本日, ニース
      本日の天気; 本日, 天気 | 日本
      NHKガイド第1回; nhk, ガイド, NHK ガイド, ｶﾞｲﾄﾞ, 第1回 | カイト, hk
      𠮷野家; 𠮷野, 野家 | 𠮷家
      저녁뉴스를; 뉴스, 저녁, \u1102\u1172\u1109\u1173 | 스뉴, 누스
      ข่าวเช้า; ข่าว, เช้า | ไข่, วาข่
      ຂ່າວເຊົ້າ; ເຊົ້າ | ວາຂ
      ព័ត៌មានថ្ងៃនេះ; ថ្ងៃ, ព័ត៌មាន | នាម
      """;

  @Test
  void itFindsWhatPeopleType() throws IOException {
    List<String> lines = TYPED.lines().toList();
    List<String> fragments = new ArrayList<>(List.of(service("s", "")));
    for (int i = 0; i < lines.size(); i++) {
      fragments.add(titled("c" + i, lines.get(i).split(";")[0], ""));
      fragments.add(schedule("e" + i, "s", "", showing("c" + i, i, i + 1)));
    }
    rig.give(fragments.toArray(String[]::new));
    for (int i = 0; i < lines.size(); i++) {
      String[] parts = lines.get(i).split("[;|]");
      for (String typed : parts[1].split(",")) {
        assertThat(search(typed)).as(typed + " for " + parts[0]).contains("c" + i);
      }
      for (String typed : parts[2].split(",")) {
        assertThat(search(typed)).as(typed + " for " + parts[0]).doesNotContain("c" + i);
      }
    }
  }

  @Test
  void theSharedCaseHasItsResults() throws IOException {
    rig.receiver.replay(TestEnvironment.shared("data/cases/feeds/search.pcap"));
    assertThat(Stream.of("lodz", "sondag", "أخبار", "日本", "सम").map(this::search))
        .containsExactly(
            List.of("c7"), List.of("c8"), List.of("c3", "c4"), List.of("c10"), List.of("c0"));
  }

  @Test
  void titlesComeFirstAndCanBeSearchedAlone() throws IOException {
    rig.give(
        service("s", ""),
        schedule(
            "one",
            "s",
            "",
            showing("told", 0, 10),
            showing("split", 10, 20),
            showing("named", 20, 30),
            showing("both", 30, 40)),
        titled("told", "Evening", "Harbour news"),
        titled("split", "Harbour", "News of ships"),
        titled("named", "Harbour News", "Ships"),
        titled("both", "News of the harbour", "Harbour news"));
    assertThat(search("news harb")).containsExactly("named", "both", "told", "split");
    assertThat(rig.<List<Programme>>ask(view -> view.search("news harb", Span.ALWAYS, 3)))
        .extracting(Programme::contentId)
        .containsExactly("named", "both", "told");
    assertThat(rig.<List<Programme>>ask(view -> view.searchTitles("news harb", Span.ALWAYS, 9)))
        .extracting(Programme::contentId)
        .containsExactly("named", "both");
  }

  @Test
  void programmesBeyondTheYearsOfTheIndexAreFoundInOrder() throws IOException {
    String own = "<ServiceReference idRef='s'/><StartTime>%s-01-01T00:00:00Z</StartTime>";
    rig.give(
        service("s", ""),
        content("xd", own.formatted("9999") + "<Length>PT1H</Length>"),
        content("xc", own.formatted("2200") + "<Length>PT1H</Length>"),
        content("xb", own.formatted("2030") + "<Length>P300D</Length>"),
        content("xa", own.formatted("1950") + "<Length>P99Y</Length>"));
    assertThat(search("x")).containsExactly("xa", "xb", "xc", "xd");
    assertThat(search("x", new Span(OmaRig.NOON, Instant.parse("3000-01-01T00:00:00Z"))))
        .containsExactly("xa", "xb", "xc");
  }

  @Test
  void longSchedulesAreFoundWholeAndInOrder() throws IOException {
    int count = 12_000;
    for (int i = 0; i < 2; i++) {
      int own = i;
      String windows =
          IntStream.range(0, count)
              .map(place -> 2 * place + own)
              .mapToObj("<PresentationWindow startTime='@+%d' duration='60'/>"::formatted)
              .collect(Collectors.joining());
      String reference = "<ContentReference idRef='c%d'>%s</ContentReference>";
      rig.give(
          service("s" + i, ""),
          schedule("e" + i, "s" + i, "", reference.formatted(i, windows)),
          titled("c" + i, "News", ""));
    }

    assertThat(search("news"))
        .isEqualTo(IntStream.range(0, 2 * count).mapToObj(place -> "c" + place % 2).toList());
  }

  /** The expected hits come from the test's own lists, by splitting texts at their spaces. */
  @Test
  void itAgreesWithAScanOfASeededGuideThatChanges() throws IOException {
    Random random = new Random(1);
    record Shown(String id, int from, int to) {}
    Map<String, String[]> texts = new HashMap<>();
    Map<String, List<Shown>> schedules = new HashMap<>();
    rig.give(service("s0", ""), service("s1", ""), service("s2", ""));
    for (int version = 1; version <= 6; version++) {
      List<String> unit = new ArrayList<>();
      for (int i = 0; i < 150; i++) {
        String id = "c" + (i + 60 * random.nextInt(2) * 3);
        texts.put(id, new String[] {words(random, 2), words(random, 6)});
        unit.add(
            titled(id, texts.get(id)[0], texts.get(id)[1]).replace("'0'", "'" + version + "'"));
      }
      for (int service = 0; service < 3; service++) {
        List<Shown> shown = new ArrayList<>();
        List<String> ids = new ArrayList<>(new TreeSet<>(texts.keySet()));
        for (int from = service, i = 0; i < 80; i++) {
          int to = from + 3 * (1 + random.nextInt(random.nextInt(9) == 0 ? 900 : 20));
          shown.add(new Shown(ids.get(random.nextInt(ids.size())), from, to));
          from = to;
        }
        schedules.put("s" + service, shown);
        String[] showings =
            shown.stream().map(one -> showing(one.id, one.from, one.to)).toArray(String[]::new);
        unit.add(
            schedule("e" + service, "s" + service, "", showings)
                .replace("version='0'", "version='" + version + "'"));
      }
      rig.give(unit.toArray(String[]::new));
      for (int i = 0; i < 25; i++) {
        String typed = words(random, 1 + random.nextInt(2)).replaceAll("(?<=\\w)\\w\\w\\b", "");
        int from = random.nextInt(9000);
        List<Shown> all =
            schedules.values().stream()
                .flatMap(List::stream)
                .filter(one -> one.to > from && one.from < from + 6000)
                .filter(one -> has(String.join(" ", texts.get(one.id)), typed))
                .sorted(
                    Comparator.<Shown, Boolean>comparing(one -> !has(texts.get(one.id)[0], typed))
                        .thenComparing(Shown::from))
                .toList();
        assertThat(search(typed, new Span(OmaBytes.at(from), OmaBytes.at(from + 6000))))
            .as(typed + " in version " + version)
            .isEqualTo(all.stream().map(Shown::id).toList());
      }
    }
  }

  private static String words(Random random, int count) {
    return Stream.generate(
            () ->
                random
                    .ints(1 + random.nextInt(4), 0, 3)
                    .mapToObj(List.of("ka", "kam", "ti")::get)
                    .collect(Collectors.joining()))
        .limit(count)
        .collect(Collectors.joining(" "));
  }

  private static boolean has(String text, String typed) {
    return Stream.of(typed.split(" ")).allMatch(word -> (" " + text).contains(" " + word));
  }
}
