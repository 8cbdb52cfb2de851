/** The commands that examine a signal: check, inspect, files and datagrams. */
package org.airguide.cli.analysis;
