package org.airguide.receiver;

import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.api.finding.Findings;
import org.airguide.flute.Limits;
import org.jspecify.annotations.Nullable;

/** The receiver's limits and its spool folder. */
public final class Settings {
  /** The default limits, and a temporary spool. */
  public static final Settings DEFAULT = new Settings(Limits.DEFAULT, null);

  final Limits limits;
  final @Nullable Path spool;

  /** Whether objects keep their content encoding and their wrapping, for an engineer to look at. */
  final boolean asSent;

  /** Without a spool folder a temporary one is used, and nothing outlasts the receiver. */
  public Settings(Limits limits, @Nullable Path spool) {
    this(limits, spool, false);
  }

  private Settings(Limits limits, @Nullable Path spool, boolean asSent) {
    this.limits = limits;
    this.spool = spool;
    this.asSent = asSent;
  }

  /** Reads a configuration. A value that cannot be used is a finding, and keeps its default. */
  public static Settings from(Map<String, ?> configuration, Findings findings) {
    Settings settings = DEFAULT;
    for (Map.Entry<String, ?> setting : new TreeMap<>(configuration).entrySet()) {
      String value = String.valueOf(setting.getValue()).trim();
      try {
        settings = settings.with(setting.getKey(), value);
      } catch (IllegalArgumentException | ArithmeticException e) {
        String cause =
            e instanceof NumberFormatException ? "it is no whole number" : e.getMessage();
        findings.report(
            ReceiverFinding.SETTING, setting.getKey(), "'" + value + "' is ignored: " + cause);
      }
    }
    return new Settings(
        settings.limits,
        settings.spool,
        "true".equals(String.valueOf(configuration.get("asSent"))));
  }

  private Settings with(String key, String value) {
    switch (key) {
      case "spool":
        return new Settings(limits, value.isEmpty() ? null : Paths.get(value));
      case "limit.object.bytes":
        return new Settings(limits.withObjectBytes(Long.parseLong(value)), spool);
      case "limit.spool.bytes":
        return new Settings(limits.withSpoolBytes(Long.parseLong(value)), spool);
      case "limit.inflated.bytes":
        return new Settings(limits.withInflatedBytes(Long.parseLong(value)), spool);
      case "limit.memory.bytes":
        return new Settings(limits.withMemoryBytes(Long.parseLong(value)), spool);
      case "limit.sessions":
        return new Settings(limits.withSessions(Math.toIntExact(Long.parseLong(value))), spool);
      case "limit.objects":
        return new Settings(limits.withObjects(Math.toIntExact(Long.parseLong(value))), spool);
      default:
        if (key.startsWith("limit")) {
          throw new IllegalArgumentException("there is no such limit");
        }
        return this;
    }
  }
}
