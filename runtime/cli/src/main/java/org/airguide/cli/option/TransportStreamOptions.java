package org.airguide.cli.option;

import org.airguide.cli.Invocation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of every command that reads transport streams. */
public final class TransportStreamOptions {
  @Option(
      names = "--platform",
      paramLabel = "ID",
      description = "Of a transport stream's IP platforms, only this one, by id or name.")
  private @Nullable String name;

  @Option(
      names = "--character-table",
      paramLabel = "TABLE",
      description = "Read DVB texts that name no character table in this one, such as ISO-8859-9.")
  private @Nullable String characterTable;

  public void configure(Invocation invocation) {
    invocation.set("org.airguide.dvbh", "platform", name);
    invocation.set("org.airguide.tables", "characterTable", characterTable);
  }
}
