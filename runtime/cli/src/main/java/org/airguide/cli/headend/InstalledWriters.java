package org.airguide.cli.headend;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.Transmitter;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.headend.TableWriter;

/** Finds the writer of a dialect, and the transmitter for a destination. */
final class InstalledWriters {
  private InstalledWriters() {}

  static String defaultDialect(Invocation invocation) {
    return invocation.services(GuideWriter.class).stream()
        .map(writer -> writer.defaultDialect().orElse(""))
        .collect(Collectors.joining());
  }

  static GuideWriter writer(Invocation invocation, String dialect) throws CommandFailure {
    List<GuideWriter> writers = invocation.services(GuideWriter.class);
    List<String> ofTables =
        invocation.services(TableWriter.class).stream()
            .map(TableWriter::dialect)
            .collect(Collectors.toList());
    if (ofTables.contains(dialect)) {
      throw CommandFailure.badCall(dialect + " has no queries to serve; use 'airguide send'");
    }
    return writers.stream()
        .filter(one -> one.dialects().contains(dialect))
        .findFirst()
        .orElseThrow(
            () ->
                CommandFailure.badCall(
                    "there is no dialect '"
                        + dialect
                        + "'; choose from "
                        + Stream.concat(
                                ofTables.stream(),
                                writers.stream().flatMap(one -> one.dialects().stream()))
                            .sorted()
                            .collect(Collectors.joining(", "))));
  }

  static Transmitter transmitter(Invocation invocation, String target) throws CommandFailure {
    return invocation.services(Transmitter.class).stream()
        .filter(one -> one.accepts(target))
        .findFirst()
        .orElseThrow(
            () ->
                CommandFailure.badCall(
                    target + ": --to takes udp://group:port, or a .pcap, .ts, .alp or .hdlc file"));
  }
}
