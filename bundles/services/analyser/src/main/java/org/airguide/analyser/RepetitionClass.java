package org.airguide.analyser;

import java.util.Optional;
import org.airguide.base.si.EitSection;
import org.airguide.base.si.Section;

/** The sections to which TR 101 211 4.4 gives one longest interval. */
enum RepetitionClass {
  NIT("NIT", 10, 10),
  BAT("BAT", 10, 10),
  SDT("SDT actual", 2, 2),
  OTHER_SDT("SDT other", 10, 10),
  PRESENT_FOLLOWING("EIT p/f actual", 2, 2),
  OTHER_PRESENT_FOLLOWING("EIT p/f other", 10, 20),
  FIRST_DAY("EIT schedule actual, first day", 10, 10),
  EIGHT_DAYS("EIT schedule actual, to day 8", 10, 30),
  LATER("EIT schedule actual, later", 30, 30),
  OTHER_FIRST_DAY("EIT schedule other, first day", 10, 60),
  OTHER_EIGHT_DAYS("EIT schedule other, to day 8", 10, 300),
  OTHER_LATER("EIT schedule other, later", 30, 300),
  TDT("TDT", 30, 30),
  TOT("TOT", 30, 30);

  private static final int SECTIONS_PER_DAY = 64;

  final String label;
  private final int satelliteOrCableSeconds;
  private final int terrestrialSeconds;

  RepetitionClass(String label, int satelliteOrCableSeconds, int terrestrialSeconds) {
    this.label = label;
    this.satelliteOrCableSeconds = satelliteOrCableSeconds;
    this.terrestrialSeconds = terrestrialSeconds;
  }

  /**
   * The class of a section.
   *
   * @param firstCurrent the first section of today's schedule whose three hours are not over. The
   *     clause's "first full day" may count from midnight or from now, so only what both have does.
   */
  static RepetitionClass of(int tableId, int number, int firstCurrent) {
    switch (tableId) {
      case Section.NIT:
      case Section.OTHER_NIT:
        return NIT;
      case Section.BAT:
        return BAT;
      case Section.SDT:
        return SDT;
      case Section.OTHER_SDT:
        return OTHER_SDT;
      case Section.TDT:
        return TDT;
      case Section.TOT:
        return TOT;
      default:
        break;
    }
    boolean isActual = EitSection.isActual(tableId);
    int table = EitSection.asActual(tableId) - EitSection.SCHEDULE;
    if (table < 0) {
      return isActual ? PRESENT_FOLLOWING : OTHER_PRESENT_FOLLOWING;
    } else if (table == 0 && number >= firstCurrent && number < SECTIONS_PER_DAY) {
      return isActual ? FIRST_DAY : OTHER_FIRST_DAY;
    } else if (table < 2) {
      return isActual ? EIGHT_DAYS : OTHER_EIGHT_DAYS;
    }
    return isActual ? LATER : OTHER_LATER;
  }

  /** Where the delivery system is not known it is the terrestrial one, which is never shorter. */
  int limitMillis(Optional<DeliverySystem> system) {
    return 1000
        * (DeliverySystem.mayBeTerrestrial(system) ? terrestrialSeconds : satelliteOrCableSeconds);
  }

  /** The class of the same table that may take longest. */
  RepetitionClass slowest() {
    switch (this) {
      case FIRST_DAY:
      case EIGHT_DAYS:
        return LATER;
      case OTHER_FIRST_DAY:
      case OTHER_EIGHT_DAYS:
        return OTHER_LATER;
      default:
        return this;
    }
  }

  boolean isSchedule() {
    return slowest() == LATER || slowest() == OTHER_LATER;
  }
}
