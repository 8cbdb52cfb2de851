package org.airguide.cli;

/** How much of a release runs. The numbers are the start levels in its bundle list. */
public enum StartLevel {
  /** The receiver, the ports and the head-end. */
  RECEIVER(2),
  /** Also the store, the guide and its formats. */
  GUIDE(3),
  /** Also the web guide and its server, which only a command that stays has a use for. */
  WEB(4),
  /** Also the Gogo shell, which takes over standard input. */
  SHELL(5);

  final int startLevel;

  StartLevel(int startLevel) {
    this.startLevel = startLevel;
  }
}
