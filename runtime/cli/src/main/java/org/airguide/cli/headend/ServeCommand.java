package org.airguide.cli.headend;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Flow;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.text.UntrustedText;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.option.AllowOption;
import org.airguide.headend.EditionPublisher;
import org.airguide.headend.notification.NotificationServer;
import org.airguide.headend.server.BackEndEndpoint;
import org.airguide.headend.server.HeadEndServer;
import org.airguide.headend.server.ProvisioningClient;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a head-end that also answers over HTTP. */
@Command(
    description = {
      "Run a head-end until Ctrl-C: the interaction channel, file repair, the back-end interfaces and, with --to, the carousel.",
      "It prints the guide's URL, and then any repository's. A change to GUIDE goes on air by itself."
    },
    footer = {
      "",
      "Examples:",
      "  airguide serve sample:demo",
      "  airguide serve listings.xml --to udp://239.255.50.6:40085 --off-air 20",
      "  airguide serve fragments/ --token-file token --state state/ \\",
      "      --listen 0.0.0.0:8090 --url http://sg.example:8090/bcast-service-guide"
    })
public final class ServeCommand implements CliCommand {
  @Option(
      names = "--to",
      paramLabel = "DEST",
      description = "Send the carousel too, as 'send' does.")
  private String destination = "";

  @Option(
      names = "--listen",
      paramLabel = "[ADDRESS:]PORT",
      description = "Default: 127.0.0.1:8090. Port 0 is any free one.")
  private String listen = "8090";

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description =
          "Open SG-1, SG-2, NT-1, NT-3 and NT-4 to those who show the token in this file.")
  private @Nullable Path tokenFile;

  @Option(
      names = "--provisioning",
      paramLabel = "URL",
      description = "Ask this subscription source for purchase fragments (SG-4).")
  private @Nullable String provisioning;

  @Option(
      names = "--defer-after",
      paramLabel = "TIME",
      description = "Post the response to a message that takes longer. Default: 5s.")
  private Duration deferAfter = Duration.ofSeconds(5);

  @Mixin private AllowOption allow = new AllowOption();
  @Mixin private HeadEndOptions headEnd = new HeadEndOptions();

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException {
    InetSocketAddress address = address();
    Optional<String> token = token();
    Optional<WebAddress> source = source();
    if (address.getAddress().isAnyLocalAddress() && !headEnd.url().isPresent()) {
      throw CommandFailure.badCall(
          "with --listen on every address, --url must say where receivers reach the guide");
    }
    allow.configure(invocation);
    headEnd.start(invocation, destination);
    HttpClient client = invocation.service(HttpClient.class);
    invocation.failOnError();
    try (HeadEndServer server = new HeadEndServer(address, invocation::warn)) {
      URI url = headEnd.url().orElse(URI.create(server.site() + HeadEndServer.GUIDE));
      try (EditionPublisher publisher =
              headEnd.open(invocation, Optional.of(url), token.isPresent());
          Subscription watch = headEnd.watch(invocation, publisher);
          BackEndEndpoint backEnd =
              new BackEndEndpoint(publisher, client, deferAfter, invocation::warn);
          NotificationServer notifications =
              new NotificationServer(publisher, Instant::now, invocation::warn);
          ProvisioningClient purchases =
              source
                  .map(
                      known ->
                          new ProvisioningClient(
                              publisher,
                              client,
                              known,
                              url.resolve("sg-4"),
                              Duration.ofMinutes(1),
                              invocation::warn))
                  .orElse(null)) {
        server.serve(HeadEndServer.GUIDE + NotificationServer.PATH, notifications.terminals());
        server.serve(HeadEndServer.GUIDE, publisher);
        headEnd.releases.carousel().ifPresent(files -> server.serve(RepositoryOption.PATH, files));
        open(server, "/sg-1", token, backEnd.contents());
        open(server, "/sg-2", token, backEnd.services());
        open(server, "/nt-1", token, notifications.contentEvents());
        open(server, "/nt-3", token, notifications.serviceEvents());
        open(server, "/nt-4", token, notifications.deliveries());
        open(server, "/cap", token, notifications.capAlerts());
        if (purchases != null) {
          open(server, "/sg-4", token, purchases);
          purchases.start();
        }
        server.start();
        invocation.terminal().row(url.toString());
        if (headEnd.releases.carousel().isPresent()) {
          invocation.terminal().row(url.resolve(RepositoryOption.PATH).toString());
        }
        invocation.terminal().out().flush();
        invocation.terminal().say("airguide: listening on " + server.site() + "; Ctrl-C stops it");
        if (!destination.isEmpty()) {
          headEnd.sendThrough(invocation, out -> headEnd.transmit(invocation, publisher, out));
        }
        new CountDownLatch(1).await();
      } catch (InterruptedException ctrlC) {
        invocation.terminal().clearProgress();
      }
    }
  }

  private static void open(
      HeadEndServer server, String path, Optional<String> token, HttpEndpoint endpoint) {
    if (token.isPresent()) {
      server.guard(path, token.get(), endpoint);
    } else {
      server.serve(
          path,
          query ->
              HttpReply.text(
                  403, "the back-end interfaces are closed, as 'serve' has no --token-file"));
    }
  }

  private InetSocketAddress address() throws CommandFailure {
    Matcher parts = Pattern.compile("(?:(.+):)?(\\d{1,5})").matcher(listen.trim());
    try {
      if (parts.matches()) {
        String host =
            parts.group(1) == null || parts.group(1).equals("localhost")
                ? "127.0.0.1"
                : parts.group(1);
        return new InetSocketAddress(Flow.address(host), Integer.parseInt(parts.group(2)));
      }
    } catch (IllegalArgumentException e) {
      throw CommandFailure.badCall("--listen: " + e.getMessage());
    }
    throw CommandFailure.badCall(
        "--listen takes a port, or an address and a port as in 127.0.0.1:8090");
  }

  private Optional<String> token() throws CommandFailure, IOException {
    if (tokenFile == null) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(tokenFile)) {
      String token = UntrustedText.ofFile(BoundedStreams.readUpTo(in, 4096)).trim();
      if (!token.matches("[!-~]{16,1024}")) {
        throw CommandFailure.badCall(
            tokenFile + " must hold one token of 16 to 1024 ASCII characters, with no space");
      }
      return Optional.of(token);
    }
  }

  private Optional<WebAddress> source() throws CommandFailure {
    if (provisioning != null && tokenFile == null) {
      throw CommandFailure.badCall(
          "--provisioning needs --token-file, which guards its deferred responses");
    }
    try {
      return Optional.ofNullable(provisioning).map(WebAddress::configured);
    } catch (IllegalArgumentException e) {
      throw CommandFailure.badCall("--provisioning: " + e.getMessage());
    }
  }
}
