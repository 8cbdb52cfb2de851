package org.airguide.oma.element;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.airguide.api.host.Location;

/** One target area, ready to be asked whether a location lies in it. */
final class TargetArea {
  /** By the published {@code type} of a CellTargetArea, from 1. */
  private static final List<Location.Code> CELLS =
      Arrays.asList(
          Location.Code.CELL_GLOBAL_ID,
          Location.Code.ROUTING_AREA,
          Location.Code.LOCATION_AREA,
          Location.Code.SERVICE_AREA,
          Location.Code.MBMS_SERVICE_AREA,
          Location.Code.PP2_SUBNET,
          Location.Code.PP2_SID,
          Location.Code.PP2_SID_NID,
          Location.Code.PP2_SID_NID_PZID,
          Location.Code.PP2_SID_PZID,
          Location.Code.DVB_H_CELL,
          Location.Code.DVB_SH_CELL,
          Location.Code.WIMAX_BASE_STATION,
          Location.Code.WIMAX_OPERATOR,
          Location.Code.FLO_CELL,
          Location.Code.DVB_SH_SERVICE);

  private final List<Function<Location, ThreeValuedLogic>> tests = new ArrayList<>();

  /**
   * Reads an area.
   *
   * @param everyCell whether all cells in reach must be listed, as negative polarity asks, or any
   *     one
   */
  TargetArea(DialectElement area, boolean draft, boolean everyCell) {
    area.all("shape").forEach(shape -> tests.add(shape(MlpShapes.of(shape))));
    code(area.values("cc"), Location.Code.COUNTRY);
    code(area.values("mcc"), Location.Code.MOBILE_COUNTRY);
    code(area.values("name_area"), Location.Code.AREA_NAME);
    code(area.values("ZipCode"), Location.Code.POSTCODE);
    area.all("CellTargetArea").forEach(cells -> tests.add(cells(cells, draft, everyCell)));
  }

  /**
   * The draft lets one area have several parts, such as a country and a postcode. All must hold.
   */
  ThreeValuedLogic contains(Location location) {
    return tests.stream()
        .map(test -> test.apply(location))
        .reduce(ThreeValuedLogic::and)
        .orElse(ThreeValuedLogic.UNKNOWN);
  }

  private static Function<Location, ThreeValuedLogic> shape(Optional<Predicate<Location>> shape) {
    return location ->
        shape.isPresent() && location.hasPosition()
            ? ThreeValuedLogic.of(shape.get().test(location))
            : ThreeValuedLogic.UNKNOWN;
  }

  private void code(List<String> listed, Location.Code code) {
    if (!listed.isEmpty()) {
      tests.add(
          location ->
              location.values(code).isEmpty()
                  ? ThreeValuedLogic.UNKNOWN
                  : ThreeValuedLogic.of(shares(listed, location.values(code))));
    }
  }

  private static Function<Location, ThreeValuedLogic> cells(
      DialectElement cells, boolean draft, boolean everyCell) {
    long type = cells.number("type").orElse(0);
    // The published table put two types in after the draft's third, and the draft's end at 9.
    long published = draft && type > 3 ? (type <= 9 ? type + 2 : 0) : type;
    if (published < 1 || published > CELLS.size()) {
      return location -> ThreeValuedLogic.UNKNOWN;
    }
    Location.Code code = CELLS.get((int) published - 1);
    List<DialectElement> listed = cells.all("CellArea");
    return location -> {
      List<String> here = location.values(code);
      Stream<ThreeValuedLogic> each =
          here.stream()
              .map(
                  value ->
                      listed.stream()
                          .map(cell -> isCell(cell, value, location))
                          .reduce(ThreeValuedLogic.NO, ThreeValuedLogic::or));
      return each.reduce(everyCell ? ThreeValuedLogic::and : ThreeValuedLogic::or)
          .orElse(ThreeValuedLogic.UNKNOWN);
    };
  }

  private static ThreeValuedLogic isCell(DialectElement cell, String value, Location location) {
    List<String> sectors = cell.values("PP2CellID");
    List<String> here = location.values(Location.Code.PP2_CELL);
    ThreeValuedLogic inSector =
        sectors.isEmpty()
            ? ThreeValuedLogic.YES
            : here.isEmpty()
                ? ThreeValuedLogic.UNKNOWN
                : ThreeValuedLogic.of(shares(sectors, here));
    return ThreeValuedLogic.of(same(cell.plain(), value)).and(inSector);
  }

  private static boolean shares(List<String> listed, List<String> here) {
    return listed.stream().anyMatch(one -> here.stream().anyMatch(other -> same(one, other)));
  }

  private static boolean same(String one, String other) {
    return one.replace(" ", "").equalsIgnoreCase(other.replace(" ", ""));
  }
}
