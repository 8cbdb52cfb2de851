/** The {@code airguide} command line: what runs a command, and what all commands share. */
package org.airguide.cli;
