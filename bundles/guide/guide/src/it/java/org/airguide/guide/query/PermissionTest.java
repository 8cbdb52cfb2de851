package org.airguide.guide.query;

import static org.airguide.oma.OmaBytes.content;
import static org.airguide.oma.OmaBytes.schedule;
import static org.airguide.oma.OmaBytes.service;
import static org.airguide.oma.OmaBytes.showing;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.airguide.api.guide.Permission;
import org.airguide.api.guide.Viewer;
import org.airguide.api.host.HostLocation;
import org.airguide.api.host.Location;
import org.airguide.api.model.Key;
import org.airguide.api.model.Rating;
import org.airguide.api.model.Service;
import org.airguide.api.model.Terms;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.airguide.oma.OmaRigTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PermissionTest extends OmaRigTest {
  private static final Key S = OmaRig.key("s");

  private Permission at(int minutes, Viewer viewer) {
    return rig.guide().askAt(OmaBytes.at(minutes), view -> view.permission(S, viewer));
  }

  @Test
  void contentOverridesItsServiceAndTheStrictestOfAnOverlapWins() throws IOException {
    String rated = "<ParentalRating>%s</ParentalRating>";
    rig.give(
        service("s", rated.formatted("12")),
        content("mild", rated.formatted("6")),
        content("harsh", rated.formatted("FSK 18")),
        content("vague", rated.formatted("Family")),
        schedule(
            "one",
            "s",
            "",
            showing("mild", 0, 30),
            showing("vague", 40, 50),
            showing("unknown", 50, 60)),
        schedule("two", "s", "", showing("harsh", 20, 40)));
    Viewer child = Viewer.ANYONE.withRatingLimit(Rating.AGE, 8);
    assertThat(
            IntStream.of(10, 25, 45, 55, 70)
                .mapToObj(
                    minutes -> at(minutes, child).ratings() + " " + at(minutes, child).bars()))
        .containsExactly(
            "[6] []",
            "[FSK 18] [RATING]",
            "[Family, 12] [RATING]",
            "[12] [RATING]",
            "[12] [RATING]");
    assertThat(at(25, Viewer.ANYONE).bars()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          <ParentalRating ratingSystem="10" ratingValueName="Teens">120</ParentalRating> | oma:10 | 120 | Teens
          <ParentalRating>PG-13</ParentalRating> | age | 13 | PG-13
          <ContentAdvisoryRatings><RatingDescription>TV-MA</RatingDescription></ContentAdvisoryRatings> | age | 17 | TV-MA
          <ContentAdvisoryRatings><RatingDimVal><RatingDimension>4</RatingDimension><RatingValueString>V</RatingValueString></RatingDimVal><RatingDimVal><RatingValueString>TV-14</RatingValueString></RatingDimVal></ContentAdvisoryRatings> | age | 14 | TV-14 V
          """)
  void ratingsHaveASystemAndALevel(String xml, String system, int level, String label)
      throws IOException {
    rig.give(service("s", xml));
    assertThat(rig.get("s", Service.class).ratings())
        .extracting(Rating::system, Rating::level, Rating::label)
        .containsExactly(tuple(system, level, label));
    assertThat(at(0, Viewer.ANYONE.withRatingLimit(system, level)).bars()).isEmpty();
    assertThat(at(0, Viewer.ANYONE.withRatingLimit(system, level - 1)).bars())
        .containsExactly(Permission.Bar.RATING);
  }

  @Test
  void hiddenServicesAndTypesAreNotListed() throws IOException {
    String type = "<ServiceType>%d</ServiceType>";
    rig.give(
        service("s", 0, "hidden='true'", "x"),
        service("rights", type.formatted(3)),
        service("setup", type.formatted(9)),
        service("card", type.formatted(13)),
        service("aux-1.0", type.formatted(10)),
        service("mixed", type.formatted(3) + type.formatted(1)),
        service("aux-1.1", 0, "xmlns='urn:oma:xml:bcast:sg:fragments:1.1'", "aux")
            .replace("<Name>", type.formatted(10) + "<Name>"));
    assertThat(rig.serviceIds()).containsExactly("aux-1.1", "mixed");
    assertThat(at(0, Viewer.ANYONE).bars()).containsExactly(Permission.Bar.HIDDEN);
  }

  @Test
  void aTargetProfileFiltersOnlyOnFactsThatTheViewerGave() throws IOException {
    String profile = "<TargetUserProfile attributeName='age' attributeValue='%s'/>";
    rig.give(
        service("s", profile.formatted("3-12") + profile.formatted("65+")),
        content("c", profile.formatted("40")),
        schedule("day", "s", "", showing("c", 10, 20)));
    assertThat(
            Stream.of("12", "13", "70")
                .map(age -> rig.serviceIds(Viewer.ANYONE.withProfile("Age", age)).size()))
        .containsExactly(1, 0, 1);
    assertThat(rig.serviceIds(Viewer.ANYONE.withProfile("job", "baker"))).containsExactly("s");
    Viewer forty = Viewer.ANYONE.withProfile("age", "40");
    assertThat(at(0, forty).bars()).containsExactly(Permission.Bar.AUDIENCE);
    assertThat(at(10, forty).bars()).isEmpty();
  }

  @Test
  void termsAreGivenForTheCountryInTheViewersLanguageUntilAccepted() throws IOException {
    String terms =
        "<TermsOfUse type='1' id='%s' userConsentRequired='%s'>%s<Language>%s</Language><TermsOfUseText>%s</TermsOfUseText></TermsOfUse>";
    rig.give(
        service(
            "s",
            terms.formatted("t", true, "", "eng", "Agree")
                + terms.formatted("t", true, "", "ger", "Zustimmen")
                + terms.formatted("n", false, "<Country>262</Country>", "ger", "Hinweis")));
    Viewer german = Viewer.ANYONE.withLanguages(List.of("de"));
    assertThat(at(0, german).terms())
        .extracting(Terms::text)
        .containsExactly("Zustimmen", "Hinweis");
    assertThat(at(0, german).bars()).containsExactly(Permission.Bar.TERMS);
    assertThat(at(0, german.withAcceptedTerms(List.of("t"))).bars()).isEmpty();
    rig.offer(HostLocation.class, () -> Location.UNKNOWN.with(Location.Code.MOBILE_COUNTRY, "208"));
    assertThat(at(0, german).terms()).extracting(Terms::id).containsExactly("t");
  }
}
