package org.airguide.writers.eit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.base.si.EitSection;
import org.airguide.base.si.Section;
import org.airguide.headend.GuideFaultInjector;

/**
 * Spoils the sections of the services that {@link GuideFaultInjector} has added for it. Each has
 * two programmes, early tomorrow.
 */
final class SectionFaults {
  private static final String MISSING = "si.missing-sections";
  private static final String SLOW = "si.slow-repetition";
  private static final String SLOW_SCHEDULE = "si.slow-schedule";
  private static final String DIFFERS = "si.present-following-differs";
  private static final String RETIMED = "si.present-following-retimed";
  static final List<String> CODES = Arrays.asList(MISSING, DIFFERS, RETIMED, SLOW, SLOW_SCHEDULE);

  /** Today's last segment, which is empty and never over. */
  private static final int LAST_OF_TODAY = 56;

  /** Longer than present/following or the first day may take, by more than a step of the clock. */
  private static final int SLOW_MILLIS = 25_000;

  private final Map<Integer, String> codes = new HashMap<>();
  private final Map<Integer, Long> sentAt = new HashMap<>();

  SectionFaults(List<SiService> services) {
    for (SiService service : services) {
      for (String code : CODES) {
        if (service.source.key().id().equals(GuideFaultInjector.serviceId(code))) {
          codes.put(service.id, code);
        }
      }
    }
  }

  /** How long a stream must be for a receiver to be sure of its faults. */
  int leastMillis() {
    return codes.isEmpty() ? 0 : 45_000;
  }

  /** What goes on air in place of a section. */
  Optional<byte[]> apply(byte[] section, long millis) {
    if (codes.isEmpty() || !EitSection.is(section, section.length)) {
      return Optional.of(section);
    }
    int service = Section.u16(section, 3);
    int table = EitSection.asActual(section[0]);
    int number = section[6] & 0xFF;
    boolean isOfToday = table == EitSection.SCHEDULE && number == LAST_OF_TODAY;
    boolean isFollowing =
        table == EitSection.PRESENT_FOLLOWING && number == 1 && section.length > EitHeader.EMPTY;
    String code = codes.getOrDefault(service, "");
    if (isOfToday && code.equals(MISSING)) {
      return Optional.empty();
    } else if ((isOfToday && code.equals(SLOW_SCHEDULE)) || (isFollowing && code.equals(SLOW))) {
      if (sentAt.containsKey(service) && millis - sentAt.get(service) < SLOW_MILLIS) {
        return Optional.empty();
      }
      sentAt.put(service, millis);
    } else if (isFollowing && (code.equals(DIFFERS) || code.equals(RETIMED))) {
      byte[] body = Arrays.copyOfRange(section, 8, section.length - 4);
      // The high byte of the event_id, or the tens of the start's minutes.
      body[EitSection.HEADER - 8 + (code.equals(DIFFERS) ? 0 : 5)] ^= 0x10;
      return Optional.of(Section.write(section[0], service, section[5] >> 1, number, 1, body));
    }
    return Optional.of(section);
  }
}
