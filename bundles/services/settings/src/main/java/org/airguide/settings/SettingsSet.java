package org.airguide.settings;

import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.ConfigurationAdmin;

/**
 * The settings of a run, from several files and flags. A later one overrides setting by setting.
 */
public final class SettingsSet {
  private final Map<String, NavigableMap<String, Object>> byPid = new LinkedHashMap<>();

  /** The files that the launcher names: the release's, and then the unit's own. */
  public static List<Path> filesOf(Function<String, @Nullable String> properties) {
    List<Path> files = new ArrayList<>();
    for (String property : new String[] {"airguide.config", "airguide.settings"}) {
      String file = properties.apply(property);
      if (file != null) {
        files.add(Paths.get(file));
      }
    }
    return files;
  }

  /** Adds a file. A PID with no settings counts too, since it may be what starts a part. */
  public void load(Path file) throws IOException {
    SettingsFile.read(file)
        .forEach(
            (pid, values) -> {
              add(pid);
              values.forEach((name, value) -> set(pid, name, value));
            });
  }

  /** Overrides a setting. Our own bundles fall back on the earlier value if this one is wrong. */
  public void set(String pid, String name, Object value) {
    NavigableMap<String, Object> values = add(pid);
    if (values.containsKey(name) && pid.startsWith(DeclaredSettings.PREFIX)) {
      set(pid, SettingValues.OVERRIDDEN + values.ceilingKey(name), values.get(name));
    }
    // The map would keep the earlier spelling.
    values.remove(name);
    values.put(name, value);
  }

  public Set<String> pids() {
    return Collections.unmodifiableSet(byPid.keySet());
  }

  /** Whether a PID has been given any setting. */
  public boolean has(String pid) {
    return !of(pid).isEmpty();
  }

  public Map<String, Object> of(String pid) {
    return Collections.unmodifiableMap(byPid.getOrDefault(pid, Collections.emptyNavigableMap()));
  }

  public void applyTo(ConfigurationAdmin admin) throws IOException {
    for (Map.Entry<String, NavigableMap<String, Object>> entry : byPid.entrySet()) {
      String[] factoryAndName = entry.getKey().split("~", 2);
      (factoryAndName.length == 2
              ? admin.getFactoryConfiguration(factoryAndName[0], factoryAndName[1], "?")
              : admin.getConfiguration(entry.getKey(), "?"))
          .updateIfDifferent(FrameworkUtil.asDictionary(entry.getValue()));
    }
  }

  private NavigableMap<String, Object> add(String pid) {
    // Config Admin refuses two names that differ only in case.
    return byPid.computeIfAbsent(pid, any -> new TreeMap<>(String.CASE_INSENSITIVE_ORDER));
  }
}
