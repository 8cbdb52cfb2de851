package org.airguide.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import org.airguide.release.Publisher;
import org.airguide.release.Tally;
import org.airguide.update.tuf.Refusal;
import org.airguide.wire.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "watch",
    description =
        "Count the units' reports on standard input, and stop a roll-out that they revert from.",
    footer = {
      "",
      "It ends with status 1 if it has stopped the roll-out.",
      "",
      "Examples:",
      "  mosquitto_sub -v -q 1 -t 'airguide/+/release' |",
      "      airguide release watch --repo repo --keys keys --release 2 --stop-at 5"
    })
final class WatchCommand implements Action {
  @Mixin private ReleaseCommand.Signing signing = new ReleaseCommand.Signing();

  @Option(names = "--release", required = true, paramLabel = "N", description = "Its number.")
  private long release;

  @Option(
      names = "--stop-at",
      paramLabel = "N",
      description = "So many reverted units stop it. Default: 3.")
  private int stopAt = 3;

  @Override
  public void run(Invocation invocation) throws Failure, IOException {
    if (stopAt < 1) {
      throw Failure.badCall("--stop-at must be 1 or more");
    }
    // A missing key is to be told now, and not when the fleet is in trouble.
    try (Publisher publisher = signing.open()) {
      publisher.checkRollOut(release);
    }
    Tally tally = new Tally(release);
    BufferedReader reports = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    String line;
    while (tally.reverted() < stopAt && (line = reports.readLine()) != null) {
      try {
        tally.add(line);
        invocation.terminal().progress(describe(tally));
      } catch (Refusal e) {
        invocation.warn("'" + Text.excerpt(line) + "' is no report: " + e.getMessage());
      }
    }
    invocation.terminal().clearProgress();
    invocation.terminal().row(describe(tally));
    if (tally.reverted() >= stopAt) {
      try (Publisher publisher = signing.open()) {
        publisher.rollOut(release, 0);
      }
      throw Failure.noResult(
          "release " + release + " is stopped; most units say: " + tally.commonestCause());
    }
  }

  private String describe(Tally tally) {
    return "release "
        + release
        + ": "
        + tally.confirmed()
        + " confirmed, "
        + tally.reverted()
        + " reverted";
  }
}
