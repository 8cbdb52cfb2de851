package org.airguide.wire;

import java.lang.reflect.Array;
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
  private final Map<String, ?> settings;

  public SettingValues(Map<String, ?> settings) {
    this.settings = settings;
  }

  public String text(String name, String fallback) {
    return Objects.toString(settings.get(name), fallback).trim();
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
