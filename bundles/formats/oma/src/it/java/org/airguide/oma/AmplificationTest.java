package org.airguide.oma;

import static org.airguide.oma.OmaBytes.content;
import static org.airguide.oma.OmaBytes.schedule;
import static org.airguide.oma.OmaBytes.service;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.junit.jupiter.api.Test;

/** Fragments within the size limit whose parts would multiply each other's cost. */
class AmplificationTest extends OmaRigTest {
  private static String times(int count, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining());
  }

  private static String repeated(String content, String window, int count) {
    return "<ContentReference idRef='%s'><%s startTime='@+0'><RepeatInterval Num='%d'>60</RepeatInterval></%2$s></ContentReference>"
        .formatted(content, window, count);
  }

  private void assertRefused(String limit) {
    assertThat(rig.findings.all())
        .singleElement()
        .asString()
        .contains("past the limit of " + limit);
  }

  @Test
  void theLimitOnWindowsHoldsInAnyCase() throws IOException {
    rig.give(schedule("day", "s", "", repeated("c", "presentationwindow", 20_001)));
    assertRefused("20000 windows");
  }

  @Test
  void aReferenceIsNoLongerThanAnId() throws IOException {
    rig.give(schedule("day", "s", "", repeated("c".repeat(1025), "PresentationWindow", 2)));
    assertRefused("1024 characters");
  }

  @Test
  void filesInheritNoMoreAttributesThanAFragmentMayHave() throws IOException {
    rig.give(
        content(
            "c",
            "<FileDescription"
                + times(250, i -> " a" + i + "=''")
                + ">"
                + times(201, i -> "<File TOI='" + i + "'/>")
                + "</FileDescription>"));
    assertRefused("50000 attributes");
  }

  @Test
  void aDeletionOfPartsMakesALimitedNumberOfComparisons() throws IOException {
    String genres = "<Service id='s'>%s</Service>";
    rig.unit(
        OmaBytes.draft(
            new OmaBytes.Entry(
                7, 1, 0, genres.formatted(times(500, i -> "<Genre>a" + i + "</Genre>")))));
    rig.unit(
        OmaBytes.draft(
            new OmaBytes.Entry(
                7, 2, 4, genres.formatted(times(500, i -> "<Genre>b" + i + "</Genre>")))));
    assertRefused("100000 comparisons");
    assertThat(rig.get("s", Service.class).isStale()).isTrue();
  }

  @Test
  void anAccessHasALimitedNumberOfFileSessions() throws IOException {
    rig.give(
        service("s", ""),
        "<Access id='a' version='0'><ServiceReference idRef='s'/><AccessType><SDP>v=0\nc=IN IP4 233.252.0.9\n"
            + times(100, i -> "m=application " + (5000 + i) + " FLUTE/UDP 0\n")
            + "</SDP></AccessType></Access>");
    assertThat(rig.ask(view -> view.tunings(OmaRig.key("s"), Viewer.ANYONE)).get(0).fileSessions())
        .hasSize(64);
  }

  @Test
  void showingsShareTheirContentAndEachOpenOneEndsAtTheNext() throws IOException {
    rig.give(content("c", ""), schedule("day", "s", "", repeated("c", "PresentationWindow", 3000)));
    List<Programme> listed = rig.programmes("s");
    assertThat(listed).hasSize(3000);
    for (int i = 0; i < 2999; i++) {
      assertThat(listed.get(i).stop()).isEqualTo(OmaBytes.at(i + 1));
    }
    assertThat(listed.get(2999).content().orElseThrow())
        .isSameAs(listed.get(0).content().orElseThrow());
  }

  @Test
  void operatorsCodesAreLimitedInTheListAndOverAllFragments() throws IOException {
    String list = "<BSMList><BSMSelector id='op'><Name>%s</Name></BSMSelector></BSMList>";
    rig.descriptor(
        OmaBytes.sgdd(
            "d",
            0,
            list.formatted("n".repeat(9000)),
            list.formatted("m".repeat(9000)).replace("op", "other")));
    assertRefused("16384 characters");
    rig.findings.clear();
    String[] lines = IntStream.range(0, 1001).mapToObj(i -> i + ":0").toArray(String[]::new);
    rig.descriptor(
        OmaBytes.sgdd(
            "d",
            0,
            list.formatted("n".repeat(16_000)),
            OmaBytes.entry(
                "<GroupingCriteria><BSMSelector idRef='op'/></GroupingCriteria>", "", lines)));
    assertRefused("16000000 characters");
  }

  @Test
  void descriptorsThatHaveLeftTheAirMakeRoomForNewOnes() throws IOException {
    for (int day = 0; day < 4; day++) {
      rig.descriptor(
          OmaBytes.sgdd("day" + day, 0, OmaBytes.entry("", "", "s" + day + ":0").repeat(3000)));
    }
    assertThat(rig.findings.all()).isEmpty();
    assertThat(rig.completeness().declared()).isEqualTo(4);
  }
}
