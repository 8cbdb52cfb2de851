package org.airguide.mqtt;

import java.util.Locale;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.text.PercentEncoding;

/** The topics of one unit. Nothing from the air is ever part of one, other than as a hash. */
public final class UnitTopics {
  /** The name under which every unit takes pushed notifications and commands. */
  static final String ALL = "all";

  private UnitTopics() {}

  /**
   * {@code airguide/UNIT/LEAF}. In the unit's name, every byte but ASCII letters, digits and {@code
   * -_.:} is written as {@code %XX}.
   */
  public static String of(String unit, String leaf) {
    return "airguide/" + PercentEncoding.encode(unit, "-_.:") + "/" + leaf;
  }

  /** The leaf of a service or an alert, below its level. */
  static String leafOf(String level, Key key) {
    return String.format(
        Locale.ROOT, "%s/%016x", level, KeyHash.of(key.origin() + "\n" + key.id()));
  }
}
