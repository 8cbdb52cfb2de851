package org.airguide.launcher;

/** The times of a trial, in milliseconds. */
final class TrialTimeouts {
  /** How long a release runs before it is judged. */
  final long trial = seconds("airguide.trial.seconds", 60);

  /** How long it may take to start, and then to become healthy. */
  final long step = seconds("airguide.trial.patience", 120);

  long forWholeTrial() {
    return trial + 3 * step;
  }

  private static long seconds(String property, long usual) {
    String value = System.getProperty(property, Long.toString(usual));
    if (!value.matches("\\d{1,6}")) {
      throw new IllegalArgumentException(
          property + " must be a number of seconds, not '" + value + "'");
    }
    return 1000 * Long.parseLong(value);
  }
}
