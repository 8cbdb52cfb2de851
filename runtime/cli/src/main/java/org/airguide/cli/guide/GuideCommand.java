package org.airguide.cli.guide;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.airguide.api.guide.Guide;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.option.InteractionOptions;
import org.airguide.cli.option.SignatureOptions;
import org.airguide.cli.option.SourceArguments;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Receives a guide, and prints it. */
@Command(
    description = {
      "Receive a programme guide, and print it.",
      "With a live SOURCE it stops when the guide is complete, at the timeout, or on Ctrl-C. With"
          + " no SOURCE it prints what --store holds."
    },
    footer = {
      "",
      "Examples:",
      "  airguide guide capture.pcap",
      "  airguide guide udp://239.255.50.6:40085 --store guide-store",
      "  airguide guide http://127.0.0.1:8090/bcast-service-guide",
      "  airguide guide --store guide-store --search 'harbour news' --format tsv",
      "  airguide guide multiplex.ts --format xmltv --out guide.xml",
      "  airguide guide capture.pcap --at 2020-11-17T20:00Z --lang es,en"
    })
public final class GuideCommand implements CliCommand {
  @Mixin private SourceArguments sources = new SourceArguments();
  @Mixin private InteractionOptions interaction = new InteractionOptions();
  @Mixin private SignatureOptions signatures = new SignatureOptions();
  @Mixin private GuideOutput output = new GuideOutput();

  @Option(
      names = "--store",
      paramLabel = "DIR",
      description = "Keep the guide here, with what it holds already.")
  private @Nullable Path store;

  @Option(
      names = "--origin",
      paramLabel = "NAME",
      description =
          "Count all sources as this one broadcaster, whose newer versions replace older ones.")
  private @Nullable String origin;

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException {
    if (sources.isEmpty() && store == null) {
      sources.require();
    } else if (sources.isEmpty() && store != null && !Files.exists(store.resolve("guide.db"))) {
      throw CommandFailure.badCall(store + " holds no kept guide; name a SOURCE to receive one");
    }
    invocation.set("org.airguide.store", "folder", store);
    output.check(invocation);
    if (sources.isEmpty()) {
      invocation.tolerate("store.unwritable");
    }
    invocation.set("org.airguide.guide", "origin", origin);
    interaction.configure(invocation);
    signatures.configure(invocation);
    // Nothing that is printed shows a picture.
    invocation.set("org.airguide.guide", "fetchPictures", store == null ? false : null);
    Guide guide;
    try {
      guide =
          GuideReception.receive(
              invocation,
              sources,
              new GuideReception.Observer() {
                @Override
                public void prepare(Invocation configured) throws CommandFailure, IOException {
                  output.checkOutside(sources.folders());
                }

                @Override
                public boolean hasEnough(Guide received, boolean complete) {
                  return complete;
                }
              });
    } catch (InterruptedException ctrlC) {
      output.failInterrupted();
      throw ctrlC;
    }
    output.print(invocation, guide, sources.isEmpty() ? String.valueOf(store) : sources.toString());
  }
}
