package org.airguide.cli.guide;

import org.airguide.api.Subscription;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.airguide.api.http.WebAddress;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.notification.Notifications;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.option.AreaOption;
import org.airguide.cli.option.InteractionOptions;
import org.airguide.cli.option.SignatureOptions;
import org.airguide.cli.option.SourceArguments;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.ServiceRegistration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Prints the notifications and alerts of a source. */
@Command(
    description = {
      "Print each revision of a notification or emergency alert once, as it arrives.",
      "A live SOURCE is a guide, whose notification channels are followed, or a channel itself. It"
          + " runs until the timeout (10 minutes), the count, or Ctrl-C."
    },
    footer = {
      "",
      "Examples:",
      "  airguide notifications capture.pcap",
      "  airguide notifications alert.xml --format json",
      "  airguide notifications warning.cap --area 040143 --area 36.15,-95.99",
      "  airguide notifications udp://239.255.50.6:40085 --timeout 24h",
      "  airguide notifications atsc3://eth0 --lang es,en",
      "  airguide notifications http://127.0.0.1:8090/bcast-service-guide --count 1"
    })
public final class NotificationsCommand implements CliCommand {
  private static final String PID = "org.airguide.notification";

  @Mixin private SourceArguments sources = new SourceArguments();
  @Mixin private InteractionOptions interaction = new InteractionOptions();
  @Mixin private SignatureOptions signatures = new SignatureOptions();
  @Mixin private AreaOption area = new AreaOption();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (the default), or json: one object a line.")
  private NotificationPrinter.Format format = NotificationPrinter.Format.TEXT;

  @Option(
      names = "--lang",
      paramLabel = "TAG",
      split = ",",
      description = "The languages of text, best first.")
  private List<String> languages = new ArrayList<>();

  @Option(names = "--private", description = "Print restricted and private alerts too.")
  private boolean closedAudiences;

  @Option(names = "--count", paramLabel = "N", description = "Stop after so many.")
  private long count = Long.MAX_VALUE;

  @Option(
      names = "--poll",
      paramLabel = "URL",
      description = "Poll this URL, with or without a SOURCE.")
  private List<String> polls = new ArrayList<>();

  @Option(
      names = "--push",
      paramLabel = "udp://ADDRESS:PORT",
      description =
          "Subscribe where the guide offers it, for delivery to this address of this machine.")
  private @Nullable String push;

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException {
    if (count < 1) {
      throw CommandFailure.badCall("--count must be 1 or more");
    } else if (!polls.stream().allMatch(WebAddress::isWeb)) {
      throw CommandFailure.badCall("--poll takes an http:// or https:// URL");
    } else if (polls.isEmpty()) {
      sources.require();
    } else {
      sources.waitAsIfLive();
    }
    sources.configure(invocation);
    sources.configureGuide(invocation);
    interaction.configure(invocation);
    signatures.configure(invocation);
    area.configure(invocation);
    invocation.set("org.airguide.store", "folder", "");
    invocation.set("org.airguide.guide", "fetchPictures", false);
    invocation.set(PID, "discover", true);
    invocation.set(
        PID,
        "channels",
        Stream.concat(polls.stream(), sources.flows().stream()).toArray(String[]::new));
    invocation.set(PID, "push", push);
    NotificationPrinter printer =
        new NotificationPrinter(invocation.terminal(), format, languages, count, closedAudiences);
    Subscription listening =
        invocation.register(NotificationListener.class, printer);
    try {
      GuideReception.open(invocation);
      Notifications notifications = invocation.service(Notifications.class);
      sources.play(invocation, printer::isDone);
      // However slow the reader of the output is, all that has arrived is printed.
      for (long before = -1; before != printer.count(); notifications.flush()) {
        before = printer.count();
      }
    } finally {
      listening.close();
    }
    printer.rethrow();
    if (printer.count() == 0) {
      throw CommandFailure.noResult(
          "no notification in force came from "
              + (sources.isEmpty() ? String.join(", ", polls) : sources)
              + (printer.withheld() ? "; --private prints its restricted or private alerts" : ""));
    }
  }
}
