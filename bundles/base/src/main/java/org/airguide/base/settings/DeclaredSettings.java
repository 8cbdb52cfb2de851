package org.airguide.base.settings;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;

/**
 * The settings of one PID, as its bundle declares them in {@code OSGI-INF/metatype/PID.xml}. The
 * defaults, the checks and the manual's table all come from that file.
 */
public final class DeclaredSettings {
  public static final String FOLDER = "OSGI-INF/metatype/";
  public static final String PREFIX = "org.airguide.";

  public final String pid;
  public final String description;
  public final List<Setting> settings;

  /** The error that a wrong setting raises, such as {@code guide.bad-setting}. */
  public final FindingCode badSetting;

  /** Reads a Metatype document. */
  public DeclaredSettings(InputStream in) throws IOException {
    XmlElement definition =
        new XmlReader()
            .document(BoundedStreams.readAll(in, 1 << 20, "a Metatype document"))
            .child("OCD")
            .filter(one -> one.attribute("id").orElse("").startsWith(PREFIX))
            .orElseThrow(() -> new IOException("it declares no settings of Airguide"));
    pid = definition.attribute("id").orElse("");
    description = definition.attribute("description").orElse("");
    List<Setting> all = new ArrayList<>();
    definition.children("AD").forEach(one -> all.add(new Setting(one)));
    settings = Collections.unmodifiableList(all);
    String module = pid.substring(PREFIX.length()).split("\\.", 2)[0];
    badSetting = new FindingCode(module + ".bad-setting", Severity.ERROR, "");
  }

  /** Those in the bundle of a class. */
  public static DeclaredSettings of(Class<?> owner, String pid) {
    try (InputStream in = owner.getResourceAsStream("/" + FOLDER + pid + ".xml")) {
      return new DeclaredSettings(requireNonNull(in, pid));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The PID that a path in a bundle declares, if it is one of ours. */
  public static Optional<String> pidAt(String path) {
    return path.startsWith(FOLDER + PREFIX) && path.endsWith(".xml")
        ? Optional.of(path.substring(FOLDER.length(), path.length() - ".xml".length()))
        : Optional.empty();
  }

  /** Checks a configuration, and reports each mistake in it. */
  public SettingValues read(Map<String, ?> configuration, Findings findings) {
    SettingValues values = new SettingValues(this, configuration, findings);
    values.reportMistakes();
    return values;
  }

  /** The wrong names and values in a part of a configuration, which may lack what is required. */
  public List<String> mistakesIn(Map<String, ?> part) {
    return new SettingValues(this, part, SettingValues.STRICT).mistakes;
  }

  public Optional<Setting> find(String name) {
    for (Setting setting : settings) {
      if (setting.nameLike(name).equals(name)) {
        return Optional.of(setting);
      }
    }
    return Optional.empty();
  }

  Optional<String> nearestName(String given) {
    List<String> names = new ArrayList<>();
    settings.forEach(setting -> names.add(setting.nameLike(given).replace("**", "")));
    return Spelling.nearest(given, names);
  }
}
