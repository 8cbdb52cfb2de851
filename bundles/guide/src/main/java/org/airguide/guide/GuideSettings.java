package org.airguide.guide;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.delivery.EntryPoint;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.api.format.Interest;

/** The settings of the PID {@code org.airguide.guide}. */
public final class GuideSettings {

  final List<EntryPoint> entryPoints = new ArrayList<>();
  final String origin;
  final boolean evicts;
  final Interest interest;

  /**
   * Reads settings.
   *
   * @throws IllegalArgumentException naming the setting that is wrong
   */
  public GuideSettings(Map<String, ?> settings) {
    origin = text(settings, "origin", "");
    for (String url : list(settings, "entryPoints")) {
      entryPoints.add(entryPoint(url));
    }
    String evict = text(settings, "evict", "true");
    if (!evict.matches("(?i)true|false")) {
      throw new IllegalArgumentException("evict must be true or false, not '" + evict + "'");
    }
    evicts = Boolean.parseBoolean(evict);
    String hours = text(settings, "hoursAhead", "0");
    if (!hours.matches("\\d{1,5}")) {
      throw new IllegalArgumentException(
          "hoursAhead must be a whole number of hours, not '" + hours + "'");
    }
    Duration horizon = Duration.ofHours(Long.parseLong(hours));
    interest =
        new Interest(
            horizon.isZero() ? null : horizon,
            list(settings, "services"),
            list(settings, "genres"),
            list(settings, "providers"));
  }

  private EntryPoint entryPoint(String url) {
    SessionRequest request = SessionRequest.parse(url);
    return new EntryPoint(
        origin.isEmpty() ? EntryPoint.at(request.session()).origin() : origin, request);
  }

  private static String text(Map<String, ?> settings, String name, String fallback) {
    return Objects.toString(settings.get(name), fallback).trim();
  }

  private static Set<String> list(Map<String, ?> settings, String name) {
    Object value = settings.get(name);
    Stream<?> values =
        value instanceof Object[]
            ? Arrays.stream((Object[]) value)
            : value instanceof Collection
                ? ((Collection<?>) value).stream()
                : Stream.of(Objects.toString(value, ""));
    return values
        .map(one -> String.valueOf(one).trim())
        .filter(one -> !one.isEmpty())
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
