package org.airguide.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.guide.Guide;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = {
      "Broadcast an invented guide, receive it, and print it.",
      "It goes through FLUTE, the parser and the store, in one process and with no network."
    },
    footer = {
      "",
      "Examples:",
      "  airguide demo",
      "  airguide demo --service 'Harbour One' --lang de",
      "  airguide demo --format json"
    })
final class DemoCommand implements Action {
  @Mixin private GuideOutput output = new GuideOutput();

  @Override
  public void run(Invocation invocation) throws Failure, IOException, InterruptedException {
    // A store that the configuration names is no place for invented programmes.
    invocation.set("org.airguide.store", "folder", "");
    invocation.set("org.airguide.guide", "entryPoints", new String[0]);
    invocation.set("org.airguide.oma", "defaultEntryPoint", "none");
    Guide guide = GuideReception.start(invocation);
    Path folder = Files.createTempDirectory("airguide-demo");
    Path capture = folder.resolve("demo.pcap");
    try {
      SendCommand.recordDemo(invocation, capture);
      invocation.service(Receiver.class).replay(capture);
    } finally {
      Files.deleteIfExists(capture);
      Files.delete(folder);
    }
    output.print(invocation, guide, "the demonstration");
  }
}
