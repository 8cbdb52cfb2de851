package org.airguide.cli.analysis;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.StartLevel;
import org.airguide.cli.Terminal;
import org.airguide.cli.option.SourceArguments;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Saves the files that a source delivers. */
@Command(
    description = {
      "Save every object of every file session, decoded and verified.",
      "Lists them as tab-separated values. An incomplete or corrupt object is never saved, and no"
          + " file is replaced. A live source is received for 10 minutes, or until Ctrl-C."
    },
    footer = {
      "",
      "Examples:",
      "  airguide files capture.pcap --out objects",
      "  tcpdump -U -w - udp | airguide files - --out objects",
      "  airguide files udp://239.255.50.6:40085 --interface eth1 --timeout 2m -o live"
    })
public final class FilesCommand implements CliCommand {
  @Mixin private SourceArguments sources = new SourceArguments();

  @Option(
      names = {"-o", "--out"},
      required = true,
      paramLabel = "DIR",
      description = "The folder to save in. It is made if need be.")
  private @Nullable Path out;

  @Option(
      names = "--raw",
      description = "Save objects as they were sent, compressed and packaged, and file tables too.")
  private boolean raw;

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException {
    sources.require();
    sources.configure(invocation);
    Terminal terminal = invocation.terminal();
    FileSaver saver = new FileSaver(new OutputFolder(requireNonNull(out)), terminal, raw);
    invocation.set("org.airguide.receiver", "asSent", raw ? true : null);
    invocation.start(StartLevel.RECEIVER);
    terminal.progress("waiting for objects from " + sources);
    sources.deliver(invocation, saver, saver::hasFailed);
    saver.throwFailure();
    invocation.failOnError();
    if (saver.saved() == 0) {
      throw CommandFailure.noResult("no whole object was found in " + sources);
    }
  }
}
