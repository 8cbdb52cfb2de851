/** The {@code airguide} command line: one class for each command, and the frame that they share. */
package org.airguide.cli;
