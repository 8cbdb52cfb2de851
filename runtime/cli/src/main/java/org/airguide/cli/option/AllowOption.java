package org.airguide.cli.option;

import org.airguide.cli.Invocation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of every command that may follow a URL which the user did not give. */
public final class AllowOption {
  @Option(
      names = "--allow",
      paramLabel = "HOST",
      split = ",",
      description =
          "Let URLs from the air or a message lead to this private host, address or range.")
  private String @Nullable [] allowed;

  public void configure(Invocation invocation) {
    invocation.set("org.airguide.interaction", "allow", allowed);
  }
}
