package org.airguide.cli.option;

import org.airguide.cli.Invocation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of every command that reads transport streams. */
public final class PlatformOption {
  @Option(
      names = "--platform",
      paramLabel = "ID",
      description = "Of a transport stream's IP platforms, only this one, by id or name.")
  private @Nullable String name;

  public void configure(Invocation invocation) {
    invocation.set("org.airguide.dvbh", "platform", name);
  }
}
