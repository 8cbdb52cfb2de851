package org.airguide.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.KeyHash;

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
    StringBuilder topic = new StringBuilder("airguide/");
    for (byte b : unit.getBytes(UTF_8)) {
      boolean plain = b > 0 && (Character.isLetterOrDigit(b) || "-_.:".indexOf(b) >= 0);
      topic.append(
          plain ? String.valueOf((char) b) : String.format(Locale.ROOT, "%%%02X", b & 0xFF));
    }
    return topic.append('/').append(leaf).toString();
  }

  /** The leaf of a service or an alert, below its level. */
  static String leafOf(String level, Key key) {
    return String.format(
        Locale.ROOT, "%s/%016x", level, KeyHash.of(key.origin() + "\n" + key.id()));
  }
}
