package org.airguide.notification.area;

import java.util.Arrays;
import java.util.Optional;
import org.airguide.api.host.Location;
import org.airguide.base.text.AreaSyntax;

/** A FIPS or SGC code (A/331 6.5), as a path from the country down to the area that it names. */
final class AreaCode {
  private final int[] path;

  /** A zero stands for all of the level above. */
  private AreaCode(int... levels) {
    int depth = 0;
    while (depth < levels.length && levels[depth] != 0) {
      depth++;
    }
    path = Arrays.copyOf(levels, depth);
  }

  static Optional<AreaCode> parse(Location.Code scheme, String text) {
    boolean isFips = scheme == Location.Code.FIPS;
    if (text.equals(isFips ? "999999" : "9999")) {
      return Optional.of(new AreaCode());
    } else if (isFips && AreaSyntax.isFips(text)) {
      int code = Integer.parseInt(text);
      return Optional.of(new AreaCode(code / 1000 % 100, code % 1000, code / 100_000));
    } else if (!isFips && AreaSyntax.isSgc(text)) {
      int code = Integer.parseInt((text + "00000").substring(0, 7));
      return Optional.of(new AreaCode(code / 100_000, code / 1000 % 100, code % 1000));
    }
    return Optional.empty();
  }

  /** Whether it is the whole country, or all that the station covers. */
  boolean isEverywhere() {
    return path.length == 0;
  }

  /** A receiver that knows only its county may or may not be in a part of it. */
  AlertVerdict contains(AreaCode receiver) {
    for (int level = 0; level < Math.min(path.length, receiver.path.length); level++) {
      if (path[level] != receiver.path[level]) {
        return AlertVerdict.NO;
      }
    }
    return receiver.path.length >= path.length ? AlertVerdict.YES : AlertVerdict.UNKNOWN;
  }
}
