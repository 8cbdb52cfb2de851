package org.airguide.xmltv;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What Tvheadend and Jellyfin need of a feed beyond its DTD. */
class XmltvReadersTest {
  @Test
  void aFilmGoesOnAfterANewsflash() throws Exception {
    assertThat(
            found(
                "overlap",
                "start=\"\\d{8}(\\d{4})\\d\\d .0000\" stop=\"\\d{8}(\\d{4}).*\\s*<title.*>(.*)</title>",
                "$1-$2 $3"))
        .containsExactly("0800-0900 Film", "0900-0905 Newsflash", "0905-1000 Film");
  }

  @Test
  void eachSystemHasARatingOfItsOwn() throws Exception {
    assertThat(found("ratings", "<rating(?: system=\"(.*)\")?><value>(.*)</value>", "$1:$2"))
        .containsExactly(
            "MPAA:R",
            "MPAA:NR",
            ":18+",
            ":16 ans +",
            ":19세 이상 시청가",
            "VCHIP:TV-Y7",
            "VCHIP:TV-MA",
            ":14+",
            ":13+",
            "MPAA:R",
            "VCHIP:TV-14",
            "VCHIP:TV-MA",
            "MPAA:PG-13",
            ":MA15+",
            "FSK:16");
  }

  /** The names on the right are spelt as in Tvheadend's source and Jellyfin's defaults. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Sitcom|Sitcom;Comedy",
        "News|News;News / Current affairs",
        "Religious|Religious;Religion",
        "Football|Football;Sports",
        "Football / Soccer|Football / Soccer;Sports",
        "Pre-school children's programmes|Pre-school children's programs;Children",
        "Arts / Culture magazines|Arts magazines / Culture magazines",
        "Movie / Drama|Movie / Drama",
        "Other|Other"
      })
  void aGenreHasTheNamesThatReadersKnow(String genre, String names) {
    assertThat(new Categories().of(genre).stream().distinct()).containsExactly(names.split(";"));
  }

  @Test
  void whateverOverlapsTheLatestToStartIsOn() throws Exception {
    Random random = new Random(7);
    for (int trial = 0; trial < 500; trial++) {
      List<Programme> given = new ArrayList<>();
      for (int i = 0; i < 8; i++) {
        int start = random.nextInt(12);
        given.add(new Showing("p" + i, step(start), step(start + random.nextInt(6))));
      }
      given.sort(Comparator.comparing(Programme::start).thenComparing(Programme::stop));
      List<Programme> parts = new ArrayList<>();
      OverlapSplitter splitter = new OverlapSplitter(parts::add);
      for (Programme one : given) {
        splitter.take(one);
      }
      splitter.finish();
      assertThat(parts).isSortedAccordingTo(Comparator.comparing(Programme::start));
      for (int at = 0; at < 18; at++) {
        assertThat(on(parts, step(at)).stream().map(Programme::contentId))
            .containsExactlyElementsOf(
                on(given, step(at)).stream()
                    .sorted(Comparator.comparing(Programme::start).reversed())
                    .limit(1)
                    .map(Programme::contentId)
                    .toList());
      }
    }
  }

  private static List<Programme> on(List<Programme> all, Instant time) {
    return all.stream()
        .filter(one -> !one.start().isAfter(time) && one.stop().isAfter(time))
        .toList();
  }

  private static Instant step(int count) {
    return Instant.ofEpochSecond(300L * count);
  }

  private static List<String> found(String name, String pattern, String form) throws Exception {
    String feed =
        SeriesTest.ask(
            TestEnvironment.shared("data/cases/feeds/" + name + ".pcap"), SeriesTest::feed);
    return Pattern.compile(pattern)
        .matcher(feed)
        .results()
        .map(one -> one.group().replaceFirst(pattern, form))
        .toList();
  }

  private record Showing(String contentId, Instant start, Instant stop) implements Programme {
    @Override
    public Key service() {
      return new Key("", "s");
    }

    @Override
    public Optional<Content> content() {
      return Optional.empty();
    }

    @Override
    public List<String> scheduleIds() {
      return List.of();
    }
  }
}
