package org.airguide.cli.release;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.Setting;
import org.airguide.base.settings.SettingValues;
import org.airguide.cli.CommandFailure;
import org.airguide.settings.UnknownPids;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;

/** Looks over the settings of a release, which anyone can read. It never repeats a secret. */
final class ReleaseSettings {
  /** An integrator's own bundles have settings too, so the usual names count as well as ours. */
  private static final String SECRET_WORD =
      "(password|passwd|passphrase|secret|token|(api|private|access|secret)[._-]?key)";

  private static final Pattern SECRET_NAME = Pattern.compile("(?i).*" + SECRET_WORD);

  /** A login in a URL, a private key, or such a name in a query or in nested JSON. */
  private static final Pattern SECRET_VALUE =
      Pattern.compile(
          "(?is).*(://[^/?#@\\s]+@|://[^/?#@:\\[]*:(?!\\d+[/?#])[^@]*@|PRIVATE KEY-----|"
              + SECRET_WORD
              + "(=[^&\\s]|\"\\s*:\\s*(\"[^\"]|[\\d\\[]))).*");

  private ReleaseSettings() {}

  /**
   * Refuses a secret, and a name or a value that the release's bundles would report. An add-on is
   * no part of a release, so its settings are checked against the bundles that run here.
   */
  static void check(
      Map<String, Map<String, Object>> settings, List<Path> jars, BundleContext context)
      throws CommandFailure, IOException {
    Map<String, DeclaredSettings> declared = declaredIn(jars, context);
    List<String> mistakes = new ArrayList<>();
    for (Map.Entry<String, Map<String, Object>> entry : settings.entrySet()) {
      String pid = entry.getKey().split("~", 2)[0];
      Optional<DeclaredSettings> ours = Optional.ofNullable(declared.get(pid));
      refuseSecrets(entry, ours);
      UnknownPids.check(
          pid, declared.keySet(), (code, where, mistake) -> mistakes.add(where + ": " + mistake));
      ours.ifPresent(
          one ->
              one.mistakesIn(entry.getValue())
                  .forEach(mistake -> mistakes.add(entry.getKey() + ": " + mistake)));
    }
    if (!mistakes.isEmpty()) {
      throw CommandFailure.badCall(String.join(". ", mistakes));
    }
  }

  private static Map<String, DeclaredSettings> declaredIn(List<Path> jars, BundleContext context)
      throws IOException {
    Map<String, DeclaredSettings> declared = new TreeMap<>();
    for (Bundle bundle : context.getBundles()) {
      for (String pid : UnknownPids.declaredIn(bundle)) {
        try (InputStream in =
            bundle.getEntry(DeclaredSettings.FOLDER + pid + ".xml").openStream()) {
          declared.put(pid, new DeclaredSettings(in));
        }
      }
    }
    for (Path jar : jars) {
      try (ZipFile zip = new ZipFile(jar.toFile())) {
        for (ZipEntry entry : Collections.list(zip.entries())) {
          if (DeclaredSettings.pidAt(entry.getName()).isPresent()) {
            DeclaredSettings one = new DeclaredSettings(zip.getInputStream(entry));
            declared.put(one.pid, one);
          }
        }
      }
    }
    return declared;
  }

  private static void refuseSecrets(
      Map.Entry<String, Map<String, Object>> pid, Optional<DeclaredSettings> ours)
      throws CommandFailure {
    for (Map.Entry<String, Object> setting : pid.getValue().entrySet()) {
      String name = setting.getKey();
      boolean declaredSecret =
          ours.flatMap(one -> one.find(name)).filter(Setting::isSecret).isPresent();
      boolean named =
          declaredSecret
              || (SECRET_NAME.matcher(name).matches() && !(setting.getValue() instanceof Boolean));
      for (String value : SettingValues.texts(setting.getValue())) {
        // The address of a source-specific group has an '@' too, after the colons of IPv6.
        if (named
            || (!value.matches("(\\w+=)?(udp|rtp)://.*")
                && SECRET_VALUE.matcher(value).matches())) {
          throw CommandFailure.badCall(
              "'"
                  + name
                  + "' of "
                  + pid.getKey()
                  + " holds a secret, and a release is public; keep it in the unit's own settings"
                  + (ours.flatMap(one -> one.find(name + "File")).isPresent()
                      ? ", or in a file that " + name + "File names"
                      : ""));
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
