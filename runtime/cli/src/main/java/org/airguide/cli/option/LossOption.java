package org.airguide.cli.option;

import org.airguide.cli.CommandFailure;
import org.airguide.headend.SendOptions;
import picocli.CommandLine.Option;

/** The options of every command that can spoil its own signal. */
public final class LossOption {
  @Option(
      names = "--loss",
      paramLabel = "PERCENT",
      description = "Lose so many of each hundred datagrams, at random.")
  private String loss = "0";

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Another seed loses other datagrams. Default: 1.")
  private long seed = 1;

  public double probability() throws CommandFailure {
    String number = loss.trim().replaceFirst(" ?%$", "").replace(',', '.');
    if (!number.matches("\\d{1,2}(\\.\\d{1,6})?|100")) {
      throw CommandFailure.badCall("--loss takes a percentage from 0 to 100, not '" + loss + "'");
    }
    return Double.parseDouble(number) / 100;
  }

  public SendOptions applyTo(SendOptions options) throws CommandFailure {
    return options.loss(probability(), seed);
  }
}
