package org.airguide.oneshot;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.OptionalInt;
import org.airguide.cli.Terminal;

/**
 * Runs the usual commands on an invented guide, in the working folder. The script has the JVM list
 * the classes that they load, and makes its class data sharing archive of those.
 */
public final class TrainingRun {
  private static final String[] COMMANDS = {
    "--help",
    "guide --help",
    "send sample:demo --to oma.pcap --fec raptorq:40 --loss 1",
    "send sample:demo --to ipdc.ts --dialect ipdc",
    "send sample:demo --to atsc3.pcap --bearer atsc3",
    "guide oma.pcap --store store",
    "guide --store store --format xmltv --out guide.xml",
    "guide --store store --format json",
    "guide --store store --format tsv --search news",
    "guide ipdc.ts",
    "check atsc3.pcap",
    "files oma.pcap --out files",
  };

  private TrainingRun() {}

  public static void main(String[] none) throws IOException {
    // The release's own settings could name a store, or a group to join.
    Path settings = Paths.get("settings.json");
    Files.write(settings, "{\"org.airguide.store\": {\"limit\": 67108864}}".getBytes(UTF_8));
    System.setProperty("airguide.config", settings.toString());
    for (String command : COMMANDS) {
      OptionalInt status = OneShot.run(Terminal.standard(), command.split(" ", -1));
      // Status 1 only says that the input held no result.
      if (status.orElse(2) > 1) {
        throw new IOException("'" + command + "' failed");
      }
    }
    System.exit(0);
  }
}
