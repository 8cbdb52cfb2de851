package org.airguide.cli.option;

import org.airguide.cli.Invocation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of every command that receives or sends multicast. */
public final class NetworkOption {
  @Option(
      names = "--interface",
      paramLabel = "NAME",
      description = "The network interface for udp://, by name or address. Default: as routed.")
  private @Nullable String name;

  public void configure(Invocation invocation) {
    invocation.set("org.airguide.ip", "interface", name);
  }
}
