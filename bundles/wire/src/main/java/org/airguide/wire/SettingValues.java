package org.airguide.wire;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Array;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads a component's settings, whether they came as text, numbers or lists. A wrong one is an
 * {@link IllegalArgumentException} that names it.
 */
public final class SettingValues {
  private static final int LONGEST_SECRET = 4096;

  private final Map<String, ?> settings;

  public SettingValues(Map<String, ?> settings) {
    this.settings = settings;
  }

  public String text(String name, String fallback) {
    return Objects.toString(settings.get(name), fallback).trim();
  }

  /**
   * A secret, given under its name or in the file that the name with {@code File} after it names.
   * Only the file can be the unit's own, and so stay out of a release.
   */
  public String secret(String name) {
    String file = text(name + "File", "");
    if (file.isEmpty()) {
      return text(name, "");
    } else if (settings.containsKey(name)) {
      throw new IllegalArgumentException("set " + name + " or " + name + "File, not both");
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(Paths.get(file))) {
      bytes = Streams.readAll(Streams.limited(in, LONGEST_SECRET, "a " + name));
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "the "
              + name
              + " file "
              + file
              + (e instanceof NoSuchFileException
                  ? " does not exist"
                  : " cannot be read: " + e.getMessage()),
          e);
    }
    // Windows tools save UTF-16, or UTF-8 with a byte-order mark.
    boolean wide = bytes.length >= 2 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
    return new String(bytes, wide ? UTF_16 : UTF_8).replace("\uFEFF", "").trim();
  }

  public String required(String name) {
    if (text(name, "").isEmpty()) {
      throw new IllegalArgumentException(name + " must be set");
    }
    return text(name, "");
  }

  /** One of some lower-case words, of which the first is the default. */
  public String choice(String name, String... words) {
    String value = text(name, words[0]).toLowerCase(Locale.ROOT);
    if (!Arrays.asList(words).contains(value)) {
      throw wrong(name, "one of " + String.join(", ", words));
    }
    return value;
  }

  public boolean flag(String name, boolean fallback) {
    return Boolean.parseBoolean(
        choice(name, Boolean.toString(fallback), Boolean.toString(!fallback)));
  }

  /** A whole number, in decimal or after {@code 0x}. The default need not be in the range. */
  public long number(String name, long fallback, long least, long most) {
    String value = text(name, "");
    if (value.isEmpty()) {
      return fallback;
    }
    long number =
        value.matches("\\d{1,18}")
            ? Long.parseLong(value)
            : value.matches("0[xX]\\p{XDigit}{1,15}") ? Long.decode(value) : -1;
    if (number < least || number > most) {
      throw wrong(name, "a whole number from " + least + " to " + most);
    }
    return number;
  }

  /** A list's distinct values, in order. A single value is a list of one. */
  public Set<String> list(String name) {
    Object value = settings.get(name);
    List<Object> values = new ArrayList<>();
    if (value instanceof Collection) {
      values.addAll((Collection<?>) value);
    } else if (value != null && value.getClass().isArray()) {
      IntStream.range(0, Array.getLength(value)).forEach(i -> values.add(Array.get(value, i)));
    } else {
      values.add(text(name, ""));
    }
    return values.stream()
        .map(one -> String.valueOf(one).trim())
        .filter(one -> !one.isEmpty())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private IllegalArgumentException wrong(String name, String expected) {
    return new IllegalArgumentException(
        name + " must be " + expected + ", not '" + text(name, "") + "'");
  }
}
