package org.airguide.cli.option;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.StartLevel;
import org.airguide.settings.UnknownPids;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that put the guide on the web. */
public final class WebOptions {
  private static final String PID = "org.airguide.web";
  private static final Pattern PLACE = Pattern.compile("(?:(.+):)?(\\d{1,5})");

  @Option(
      names = "--web",
      paramLabel = "[ADDRESS:]PORT",
      arity = "0..1",
      fallbackValue = "8088",
      description = "Serve the web guide, by default on 127.0.0.1:8088. Port 0 is any free one.")
  private @Nullable String place;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description =
          "Ask every web request for the token in this file. Any address but loopback needs it.")
  private @Nullable Path tokenFile;

  @Option(
      names = "--web-host",
      paramLabel = "NAME",
      description = "A host name by which browsers reach it. May be repeated.")
  private List<String> hosts = new ArrayList<>();

  @Option(
      names = "--remote-pictures",
      description = "Fetch the logos and pictures that the guide has on the Internet.")
  private boolean remotePictures;

  public boolean isGiven() {
    return place != null;
  }

  /** Gives the web guide its settings, and tells whether it is to run. */
  public boolean configure(Invocation invocation) throws CommandFailure {
    if (place != null) {
      Matcher parts = PLACE.matcher(place.trim());
      if (!parts.matches() || Integer.parseInt(parts.group(2)) > 65_535) {
        throw CommandFailure.badCall(
            "--web takes a port, or an address and a port as in 0.0.0.0:8088, not '" + place + "'");
      }
      invocation.set(PID, "address", parts.group(1));
      invocation.set(PID, "port", parts.group(2));
    } else if (!invocation.isSet(PID)) {
      if (tokenFile != null || !hosts.isEmpty() || remotePictures) {
        throw CommandFailure.badCall("--token-file, --web-host and --remote-pictures need --web");
      }
      return false;
    }
    invocation.set(PID, "tokenFile", tokenFile);
    invocation.set(PID, "hosts", hosts.isEmpty() ? null : hosts.toArray(new String[0]));
    invocation.set(PID, "remotePictures", remotePictures ? true : null);
    return true;
  }

  /** Starts the web guide, and prints its address once it listens. */
  public void start(Invocation invocation)
      throws CommandFailure, IOException, InterruptedException {
    invocation.start(StartLevel.WEB);
    if (!UnknownPids.declaredIn(invocation.context()).contains(PID)) {
      throw CommandFailure.badCall(
          "the settings ask for the web guide, which is an add-on to this profile; give --web");
    }
    invocation.terminal().row(invocation.service(URI.class));
  }
}
