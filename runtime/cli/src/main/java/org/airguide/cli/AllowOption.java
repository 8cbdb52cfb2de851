package org.airguide.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The option of every command that may follow a URL which the user did not give. */
final class AllowOption {
  @Option(
      names = "--allow",
      paramLabel = "HOST",
      split = ",",
      description =
          "Let URLs from the air or a message lead to this private host, address or range.")
  private String @Nullable [] allowed;

  void configure(Invocation invocation) {
    invocation.set("org.airguide.interaction", "allow", allowed);
  }
}
