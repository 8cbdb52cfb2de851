package org.airguide.base.settings;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.text.UntrustedText;
import org.jspecify.annotations.Nullable;

/**
 * A configuration that has been checked against its declarations. A wrong value gives way to the
 * one that it overrides, or to its default, and a wrong entry leaves its list, so one mistake never
 * changes another setting.
 */
public final class SettingValues {
  /** For a caller with a user at hand: the first mistake is an IllegalArgumentException. */
  public static final Findings STRICT =
      (code, where, detail) -> {
        throw new IllegalArgumentException(detail);
      };

  /** For a second component of one PID, since the first reports the mistakes. */
  public static final Findings SILENT = (code, where, detail) -> {};

  /**
   * Before a name, it marks the value that a later file has overridden, perhaps by mistake. It is
   * repeated for each file further back.
   */
  public static final String OVERRIDDEN = ".overridden.";

  /** What Config Admin, Declarative Services and a container's installers put in. */
  private static final String NOT_OURS =
      "(service|component|osgi|felix|airguide|org\\.apache)\\..*|[.:].*"
          + "|.*\\.(target|cardinality\\.minimum)";

  private static final int LONGEST_SECRET = 4096;

  private final DeclaredSettings declared;
  private final Findings findings;
  private final String where;
  private final Map<String, List<String>> given = new TreeMap<>();
  final List<String> mistakes = new ArrayList<>();
  private final List<String> missing = new ArrayList<>();
  private final Set<String> wrong = new HashSet<>();
  private @Nullable String unusable;

  SettingValues(DeclaredSettings declared, Map<String, ?> configuration, Findings findings) {
    this.declared = declared;
    this.findings = findings;
    where = Objects.toString(configuration.get("service.pid"), declared.pid);
    new TreeMap<String, Object>(configuration).forEach(this::take);
    List<String> latestFirst = new ArrayList<>(configuration.keySet());
    latestFirst.removeIf(key -> !key.startsWith(OVERRIDDEN));
    latestFirst.sort(Comparator.comparingInt(String::length));
    for (String key : latestFirst) {
      String name = key.substring(key.lastIndexOf(OVERRIDDEN) + OVERRIDDEN.length());
      if (!given.containsKey(name) && declared.find(name).isPresent()) {
        take(name, requireNonNull(configuration.get(key)));
      }
    }
    for (Setting setting : declared.settings) {
      if (setting.isRequired() && !isSet(setting.name) && !isWrong(setting.name)) {
        missing.add(note(setting.name, setting.name + " must be set"));
      }
    }
  }

  /** A value as texts, whether it came as one text, a number or a list. */
  public static List<String> texts(@Nullable Object value) {
    List<Object> entries = new ArrayList<>();
    if (value instanceof Collection) {
      entries.addAll((Collection<?>) value);
    } else if (value != null && value.getClass().isArray()) {
      for (int i = 0; i < Array.getLength(value); i++) {
        entries.add(Array.get(value, i));
      }
    } else if (value != null) {
      entries.add(value);
    }
    List<String> texts = new ArrayList<>();
    for (Object one : entries) {
      // Some programs write every JSON number with a point.
      boolean whole = one instanceof Double && (Double) one == ((Double) one).longValue();
      texts.add(String.valueOf(whole ? (Object) ((Double) one).longValue() : one).trim());
    }
    texts.removeIf(String::isEmpty);
    return texts;
  }

  /** The names that were given a value that can be used, or an empty one. */
  public Set<String> names() {
    return Collections.unmodifiableSet(given.keySet());
  }

  public boolean isSet(String name) {
    return !given.getOrDefault(name, Collections.emptyList()).isEmpty();
  }

  /** Whether it has a wrong value, or seems to have been misspelt. */
  public boolean isWrong(String name) {
    return wrong.contains(name);
  }

  /** False if an essential setting is wrong, so that its part must stay off. */
  public boolean isUsable() {
    return unusable == null;
  }

  /** Throws {@link IllegalArgumentException} unless it {@link #isUsable}. */
  public SettingValues usable() {
    if (unusable != null) {
      throw new IllegalArgumentException(unusable);
    }
    return this;
  }

  /** The value, its default, or else an empty text. */
  public String text(String name) {
    List<String> values = isSet(name) ? given.get(name) : declaration(name).defaults();
    return values == null || values.isEmpty() ? "" : values.get(0);
  }

  public boolean flag(String name) {
    return Boolean.parseBoolean(text(name));
  }

  public long number(String name) {
    return Long.parseLong(text(name));
  }

  public int integer(String name) {
    return Integer.parseInt(text(name));
  }

  /** For a number that has no default. */
  public Optional<Long> optionalNumber(String name) {
    return parse(name, Long::valueOf);
  }

  public Optional<Path> path(String name) {
    return parse(name, Paths::get);
  }

  /** A list's distinct entries, in order. */
  public Set<String> list(String name) {
    return new LinkedHashSet<>(given.getOrDefault(name, declaration(name).defaults()));
  }

  /** A value as a parser takes it. If that throws IllegalArgumentException, it is a mistake. */
  public <T> Optional<T> parse(String name, Function<String, T> parser) {
    return text(name).isEmpty() ? Optional.empty() : parse(name, text(name), parser);
  }

  private <T> Optional<T> parse(String name, String value, Function<String, T> parser) {
    try {
      return Optional.of(parser.apply(value));
    } catch (IllegalArgumentException e) {
      reject(name, name + ": " + Setting.causeOf(value, e));
      return Optional.empty();
    }
  }

  /** The entries of a list that a parser takes. */
  public <T> List<T> parseEach(String name, Function<String, T> parser) {
    List<T> parsed = new ArrayList<>();
    list(name).forEach(entry -> parse(name, entry, parser).ifPresent(parsed::add));
    return parsed;
  }

  /**
   * A secret, given under its name or in the file that the name with {@code File} after it names.
   */
  public String secret(String name) {
    if (!isSet(name + "File")) {
      return text(name);
    } else if (isSet(name)) {
      reject(name, "set " + name + " or " + name + "File, not both");
    }
    return secretIn(name + "File");
  }

  /** The secret in the file that a setting names, or an empty text. */
  public String secretIn(String name) {
    return parse(name, SettingValues::readSecret).orElse("");
  }

  /** Reports a mistake that the declaration cannot tell, such as one between two settings. */
  public void reject(String name, String message) {
    report(note(name, message));
  }

  void reportMistakes() {
    // What was wrong with an earlier configuration has gone with it.
    findings.cleared(declared.badSetting, where);
    mistakes.forEach(this::report);
    missing.forEach(this::report);
  }

  private void report(String mistake) {
    findings.holds(declared.badSetting, where, mistake);
    findings.report(declared.badSetting, where, mistake);
  }

  private void take(String name, Object value) {
    Optional<Setting> found = declared.find(name);
    if (!found.isPresent()) {
      if (!name.matches(NOT_OURS)) {
        Optional<String> meant = declared.nearestName(name);
        String hint = meant.map(nearest -> "; the nearest is " + nearest).orElse("");
        mistakes.add(
            note(
                meant.orElse(name),
                "there is no setting '" + UntrustedText.excerpt(name) + "'" + hint));
      }
      return;
    }
    List<String> texts = texts(value);
    if (texts.size() > 1 && !found.get().isList()) {
      mistakes.add(note(name, name + " takes one value, not a list"));
      return;
    }
    if (texts.isEmpty()
        && found.get().isEssential()
        && !found.get().isList()
        && !found.get().defaults().isEmpty()) {
      mistakes.add(note(name, name + " is empty; leave it out to get its default"));
      return;
    }
    List<String> accepted = new ArrayList<>();
    for (String text : texts) {
      try {
        accepted.add(found.get().accept(text));
      } catch (IllegalArgumentException e) {
        mistakes.add(note(name, name + " " + e.getMessage()));
      }
    }
    if (texts.isEmpty() || !accepted.isEmpty()) {
      given.put(name, accepted);
    }
  }

  private String note(String name, String message) {
    wrong.add(name);
    if (unusable == null && declared.find(name).filter(Setting::isEssential).isPresent()) {
      unusable = message;
    }
    return message;
  }

  private Setting declaration(String name) {
    return declared
        .find(name)
        .orElseThrow(() -> new IllegalStateException(declared.pid + " declares no " + name));
  }

  private static String readSecret(String file) {
    try (InputStream in = Files.newInputStream(Paths.get(file))) {
      String secret = UntrustedText.ofFile(BoundedStreams.readAll(in, LONGEST_SECRET, "a secret"));
      if (secret.indexOf('\uFFFD') >= 0) {
        throw new IOException("it is not UTF-8");
      }
      return secret.trim();
    } catch (IOException e) {
      throw new IllegalArgumentException(
          file
              + (e instanceof NoSuchFileException
                  ? " does not exist"
                  : " cannot be read: " + e.getMessage()),
          e);
    }
  }
}
