package org.airguide.cli;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.airguide.wire.SettingValues;

/** Looks over the settings of a release, which anyone can read. It never repeats a value. */
final class ReleaseSettings {
  /** An integrator's own bundles have settings too, so the usual names count as well as ours. */
  private static final Pattern SECRET_NAME =
      Pattern.compile(
          "(?i).*(password|passwd|passphrase|secret|token|(api|private|access|secret)[._-]?key)");

  private static final Pattern SECRET_VALUE =
      Pattern.compile("(?is).*(://[^/?#@\\s]*:[^/?#@\\s]+@[^/?#\\s]|PRIVATE KEY-----).*");

  private ReleaseSettings() {}

  static void refuseSecrets(Map<String, Map<String, Object>> settings) throws Failure {
    for (Map.Entry<String, Map<String, Object>> pid : settings.entrySet()) {
      SettingValues values = new SettingValues(pid.getValue());
      for (Map.Entry<String, Object> setting : pid.getValue().entrySet()) {
        String name = setting.getKey();
        boolean named =
            SECRET_NAME.matcher(name).matches() && !(setting.getValue() instanceof Boolean);
        for (String value : values.list(name)) {
          // The address of a source-specific group has an '@' too, after the colons of IPv6.
          if (named || (!value.startsWith("udp://") && SECRET_VALUE.matcher(value).matches())) {
            throw Failure.badCall(
                "'"
                    + name
                    + "' of "
                    + pid.getKey()
                    + " holds a secret, and a release is public; keep it in a file on the unit"
                    + (named && pid.getKey().startsWith("org.airguide.")
                        ? ", and name that with " + name + "File"
                        : ""));
          }
        }
      }
    }
  }

  /** One line for each setting that differs. */
  static List<String> changes(
      Map<String, Map<String, Object>> before, Map<String, Map<String, Object>> after) {
    List<String> lines = new ArrayList<>();
    for (String pid : union(before.keySet(), after.keySet())) {
      Map<String, Object> old = before.getOrDefault(pid, Collections.emptyMap());
      Map<String, Object> next = after.getOrDefault(pid, Collections.emptyMap());
      for (String name : union(old.keySet(), next.keySet())) {
        if (!Objects.deepEquals(old.get(name), next.get(name))) {
          String verb =
              !old.containsKey(name) ? "adds" : next.containsKey(name) ? "changes" : "drops";
          lines.add(verb + " the setting " + name + " of " + pid);
        }
      }
    }
    return lines;
  }

  private static Set<String> union(Set<String> some, Set<String> more) {
    Set<String> all = new TreeSet<>(some);
    all.addAll(more);
    return all;
  }
}
