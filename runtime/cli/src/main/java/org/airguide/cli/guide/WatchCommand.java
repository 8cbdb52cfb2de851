package org.airguide.cli.guide;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import org.airguide.base.text.UntrustedText;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.release.ReleaseCommand;
import org.airguide.release.FleetReport;
import org.airguide.release.RepositoryPublisher;
import org.airguide.update.tuf.UpdateRefusedException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows what a fleet reports of a release. */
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
public final class WatchCommand implements CliCommand {
  @Mixin private ReleaseCommand.Signing signing = new ReleaseCommand.Signing();

  @Option(names = "--release", required = true, paramLabel = "N", description = "Its number.")
  private long release;

  @Option(
      names = "--stop-at",
      paramLabel = "N",
      description = "So many reverted units stop it. Default: 3.")
  private int stopAt = 3;

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException {
    if (stopAt < 1) {
      throw CommandFailure.badCall("--stop-at must be 1 or more");
    }
    // A missing key is to be told now, and not when the fleet is in trouble.
    try (RepositoryPublisher publisher = signing.open()) {
      publisher.checkRollOut(release);
    }
    FleetReport report = new FleetReport(release);
    BufferedReader reports = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    String line;
    while (report.reverted() < stopAt && (line = reports.readLine()) != null) {
      try {
        report.add(line);
        invocation.terminal().progress(describe(report));
      } catch (UpdateRefusedException e) {
        invocation.warn("'" + UntrustedText.excerpt(line) + "' is no report: " + e.getMessage());
      }
    }
    invocation.terminal().clearProgress();
    invocation.terminal().row(describe(report));
    if (report.reverted() >= stopAt) {
      try (RepositoryPublisher publisher = signing.open()) {
        publisher.rollOut(release, 0);
      }
      throw CommandFailure.noResult(
          "release " + release + " is stopped; most units say: " + report.commonestCause());
    }
  }

  private String describe(FleetReport report) {
    return "release "
        + release
        + ": "
        + report.confirmed()
        + " confirmed, "
        + report.reverted()
        + " reverted";
  }
}
