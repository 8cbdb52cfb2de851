package org.airguide.cli;

import org.airguide.headend.Choices;
import picocli.CommandLine.Option;

/** The options of every command that can spoil its own signal. */
final class LossOption {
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

  double probability() throws Failure {
    String number = loss.trim().replaceFirst(" ?%$", "").replace(',', '.');
    if (!number.matches("\\d{1,2}(\\.\\d{1,6})?|100")) {
      throw Failure.badCall("--loss takes a percentage from 0 to 100, not '" + loss + "'");
    }
    return Double.parseDouble(number) / 100;
  }

  Choices applyTo(Choices choices) throws Failure {
    return choices.loss(probability(), seed);
  }
}
