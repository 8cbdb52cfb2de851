package org.airguide.receiver;

import java.nio.file.Path;
import java.util.Map;
import org.airguide.api.finding.Findings;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.flute.Limits;
import org.jspecify.annotations.Nullable;

/** The receiver's limits and its spool folder. */
public final class ReceiverSettings {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(ReceiverSettings.class, "org.airguide.receiver");

  /** The default limits, and a temporary spool. */
  public static final ReceiverSettings DEFAULT = new ReceiverSettings(Limits.DEFAULT, null);

  final Limits limits;
  final @Nullable Path spool;

  /** Whether objects keep their content encoding and their wrapping, for an engineer to look at. */
  final boolean asSent;

  /** Without a spool folder a temporary one is used, and nothing outlasts the receiver. */
  public ReceiverSettings(Limits limits, @Nullable Path spool) {
    this(limits, spool, false);
  }

  private ReceiverSettings(Limits limits, @Nullable Path spool, boolean asSent) {
    this.limits = limits;
    this.spool = spool;
    this.asSent = asSent;
  }

  /** Reads a configuration. A value that cannot be used is a finding, and keeps its default. */
  public static ReceiverSettings from(Map<String, ?> configuration, Findings findings) {
    SettingValues values = DECLARED.read(configuration, findings);
    return new ReceiverSettings(
        Limits.DEFAULT
            .withObjectBytes(values.number("limit.object.bytes"))
            .withSpoolBytes(values.number("limit.spool.bytes"))
            .withInflatedBytes(values.number("limit.inflated.bytes"))
            .withMemoryBytes(values.number("limit.memory.bytes"))
            .withSessions(values.integer("limit.sessions"))
            .withObjects(values.integer("limit.objects")),
        values.path("spool").orElse(null),
        values.flag("asSent"));
  }
}
