package org.airguide.guide.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.guide.Viewer;
import org.airguide.api.host.HostLocation;
import org.airguide.api.host.Location;
import org.airguide.oma.OmaBytes;
import org.airguide.oma.OmaRig;
import org.airguide.oma.OmaRigTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class AreaTest extends OmaRigTest {
  private static final String CENTRE = "<coord><X>50 00 00N</X><Y>10 00 00E</Y></coord>";
  private static final String HOME = "<TargetArea><ZipCode>AB1 2CD</ZipCode></TargetArea>";
  private static final String LAND = "<TargetArea><mcc>234</mcc></TargetArea>";

  private volatile Location here = Location.UNKNOWN;

  private void area(String attributes, String inside) throws IOException {
    rig.offer(HostLocation.class, () -> here);
    rig.give(
        OmaBytes.service("s", "<BroadcastArea " + attributes + ">" + inside + "</BroadcastArea>"));
  }

  private String at(Location location) {
    here = location;
    return switch (rig.ask(view -> view.permission(OmaRig.key("s"), Viewer.ANYONE)).area()) {
      case OFFERED -> "yes";
      case NOT_OFFERED -> "no";
      case UNKNOWN -> "?";
    };
  }

  private static Location postcode(String code) {
    return Location.UNKNOWN.with(Location.Code.POSTCODE, code);
  }

  private static String ring(String points) {
    return "<LinearRing>"
        + points.replaceAll("(\\S+),(\\S+)", "<coord><X>$1</X><Y>$2</Y></coord>")
        + "</LinearRing>";
  }

  // At 50 degrees north, 0.1 degree is 11.12 km of latitude and 7.15 km of longitude.
  static Stream<Object[]> shapes() {
    return Stream.of(
        new Object[] {
          "<CircularArea>" + CENTRE + "<radius>11200</radius></CircularArea>",
          "50.1,10 50,10.15",
          "50.102,10 50,10.16"
        },
        new Object[] {
          "<EllipticalArea>"
              + CENTRE
              + "<angle>90</angle><semiMajor>20000</semiMajor><semiMinor>5000</semiMinor></EllipticalArea>",
          "50,10.27 50.04,10",
          "50,10.29 50.05,10"
        },
        new Object[] {
          "<CircularArcArea>"
              + CENTRE
              + "<inRadius>5000</inRadius><outRadius>20000</outRadius><startAngle>315</startAngle><stopAngle>90</stopAngle></CircularArcArea>",
          "50.1,10 50.1,9.9",
          "50.01,10 49.9,10 50.01,10.2"
        },
        new Object[] {
          "<Box><coord><X>33 30 00S</X><Y>70 30 00W</Y></coord><coord><X>-34</X><Y>-71</Y></coord></Box>",
          "-33.6,-70.6",
          "33.6,-70.6 -33.4,-70.6"
        },
        new Object[] {
          "<Polygon><outerBoundaryIs>"
              + ring("0,0 0,4 4,4 4,0")
              + "</outerBoundaryIs><innerBoundaryIs>"
              + ring("1,1 1,2 2,2 2,1")
              + "</innerBoundaryIs></Polygon>",
          "3,3 0.5,1.5",
          "1.5,1.5 5,1"
        },
        new Object[] {
          "<MultiPolygon><Polygon><outerBoundaryIs>"
              + ring("-16,179 -16,-179 -18,-179 -18,179")
              + "</outerBoundaryIs></Polygon></MultiPolygon>",
          "-17,179.5 -17,-179.5",
          "-17,178 -17,0"
        });
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void shapesHoldWhatLiesInThem(String shape, String inside, String outside) throws IOException {
    area("", "<TargetArea><shape>" + shape + "</shape></TargetArea>");
    Function<String, String> verdict =
        point ->
            at(
                Location.UNKNOWN.withPosition(
                    Double.parseDouble(point.split(",")[0]),
                    Double.parseDouble(point.split(",")[1])));
    assertThat(Stream.of(inside.split(" ")).map(verdict)).containsOnly("yes");
    assertThat(Stream.of(outside.split(" ")).map(verdict)).containsOnly("no");
    assertThat(at(Location.UNKNOWN)).isEqualTo("?");
  }

  @Test
  void anyOfSeveralAreasSufficesAndWhatIsUnknownBarsNothing() throws IOException {
    area("", HOME + "<TargetArea><cc>353</cc></TargetArea><lev_conf>80</lev_conf>");
    assertThat(at(postcode("ab12cd"))).isEqualTo("yes");
    assertThat(at(postcode("ab12cd").withConfidence(0.5))).isEqualTo("?");
    assertThat(at(postcode("X"))).isEqualTo("?");
    assertThat(rig.serviceIds()).containsExactly("s");
    assertThat(at(postcode("X").with(Location.Code.COUNTRY, "44"))).isEqualTo("no");
    assertThat(rig.serviceIds()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"true,1 9,yes", "true,9,no", "false,1 9,yes", "false,1 2,no"})
  void polarityTakesAnyCellOrEveryCell(boolean polarity, String cells, String verdict)
      throws IOException {
    area(
        "polarity='" + polarity + "'",
        "<TargetArea><CellTargetArea type='11'><CellArea value='1'/><CellArea value='2'/></CellTargetArea></TargetArea>");
    assertThat(at(Location.UNKNOWN.with(Location.Code.DVB_H_CELL, cells.split(" "))))
        .isEqualTo(verdict);
  }

  @Test
  void aLocationFilterCombinesRequirementsAndReplacesTheAreas() throws IOException {
    area(
        "",
        HOME
            + "<LocationFilter><LocationFilter1><LocationRequirement2>"
            + LAND
            + "</LocationRequirement2></LocationFilter1><LogicalOperation>1</LogicalOperation>"
            + "<LocationFilter2><LogicalOperation>3</LogicalOperation><LocationRequirement2>"
            + HOME
            + "</LocationRequirement2></LocationFilter2></LocationFilter>");
    assertThat(at(postcode("X").with(Location.Code.MOBILE_COUNTRY, "234"))).isEqualTo("yes");
    assertThat(at(postcode("X").with(Location.Code.MOBILE_COUNTRY, "208"))).isEqualTo("no");
    assertThat(at(postcode("AB1 2CD"))).isEqualTo("no");
    assertThat(at(postcode("X"))).isEqualTo("?");
  }

  @ParameterizedTest
  @CsvSource({"20,yes", "19,no"})
  void aTimedRequirementGoesByWhereTheCarHasBeen(int minutesThere, String verdict)
      throws IOException {
    area(
        "",
        "<LocationFilter><LocationRequirement2>"
            + HOME
            + "<StartTime>@+0</StartTime><EndTime>@+60</EndTime><Duration>1200</Duration></LocationRequirement2></LocationFilter>");
    assertThat(at(postcode("AB1 2CD"))).isEqualTo("?");
    rig.pass(Duration.ofMinutes(minutesThere));
    at(postcode("X"));
    rig.pass(Duration.ofHours(1));
    assertThat(at(postcode("X"))).isEqualTo(verdict);
  }

  @Test
  void listenersHearWhenTheCarLeavesAnArea() throws Exception {
    here = postcode("AB1 2CD");
    area("", HOME);
    rig.pass(Duration.ofSeconds(1));
    BlockingQueue<List<String>> heard = new LinkedBlockingQueue<>();
    rig.offer(GuideListener.class, change -> heard.add(rig.serviceIds()));
    here = postcode("X");
    rig.pass(Duration.ofSeconds(1));
    assertThat(heard.poll(1, TimeUnit.MINUTES)).isEmpty();
  }
}
