package org.airguide.cli.option;

import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that receives a guide, and so may use the interaction channel. */
public final class InteractionOptions {
  @Option(
      names = "--follow-urls",
      description = "Fetch what a recording or folder lacks from the servers that it names.")
  private boolean follows;

  @Option(
      names = "--budget",
      paramLabel = "MIB",
      description = "The most mebibytes to fetch in a day. 0 fetches nothing. Default: 16.")
  private @Nullable Integer budget;

  @Mixin private AllowOption allow = new AllowOption();

  public void configure(Invocation invocation) throws CommandFailure {
    if (budget != null && budget < 0) {
      throw CommandFailure.badCall("--budget must be 0 or more");
    }
    allow.configure(invocation);
    invocation.set("org.airguide.interaction", "followRecordings", follows ? true : null);
    invocation.set(
        "org.airguide.interaction", "budgetBytes", budget == null ? null : (long) budget << 20);
  }
}
