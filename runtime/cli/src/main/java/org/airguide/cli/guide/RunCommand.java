package org.airguide.cli.guide;

import java.io.IOException;
import java.nio.file.Path;
import org.airguide.api.delivery.Receiver;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.StartLevel;
import org.airguide.cli.option.AreaOption;
import org.airguide.cli.option.InteractionOptions;
import org.airguide.cli.option.SignatureOptions;
import org.airguide.cli.option.SourceArguments;
import org.airguide.cli.option.WebOptions;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a profile as a device does. */
@Command(
    description = {
      "Run the receiver as a service, until it is stopped.",
      "A udp:// SOURCE is an entry point of the guide; a recording is played once. Flags override"
          + " the configuration file, which overrides the profile's own."
    },
    footer = {
      "",
      "Examples:",
      "  airguide run udp://239.255.50.6:40085 --store /var/lib/airguide",
      "  airguide run --profile car --config unit.json",
      "  airguide run capture.pcap --web 8088",
      "  airguide run capture.pcap --shell"
    })
public final class RunCommand implements CliCommand {
  @Mixin private SourceArguments sources = new SourceArguments();
  @Mixin private InteractionOptions interaction = new InteractionOptions();
  @Mixin private SignatureOptions signatures = new SignatureOptions();
  @Mixin private AreaOption area = new AreaOption();
  @Mixin private WebOptions web = new WebOptions();

  // The script has chosen the release by it before this runs.
  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description = "The bundles to run: settop, car or workstation (the default).")
  private String profile = "workstation";

  @Option(names = "--config", paramLabel = "FILE", description = "The device's settings, as JSON.")
  private @Nullable Path config;

  @Option(
      names = "--store",
      paramLabel = "DIR",
      description = "Keep the guide here. Default: a temporary store.")
  private @Nullable Path store;

  @Option(
      names = "--origin",
      paramLabel = "NAME",
      description = "The name that scopes the guide's ids.")
  private @Nullable String origin;

  @Option(names = "--shell", description = "Open the Gogo shell (workstation only).")
  private boolean shell;

  @Override
  public boolean needsFramework() {
    return true;
  }

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException {
    if (shell && !profile.equals("workstation")) {
      throw CommandFailure.badCall("the " + profile + " profile has no shell");
    }
    if (config != null) {
      invocation.load(config);
    }
    sources.configure(invocation);
    sources.configureGuide(invocation);
    invocation.set("org.airguide.store", "folder", store);
    invocation.set("org.airguide.guide", "origin", origin);
    if (!sources.isEmpty() || (store != null && config == null)) {
      invocation.set("org.airguide.guide", "needsEntryPoint", false);
    }
    interaction.configure(invocation);
    signatures.configure(invocation);
    area.configure(invocation);
    if (!profile.equals("workstation") && (sources.isEmpty() || sources.isLive())) {
      invocation.leaveTimeToProfile();
    } else if (sources.isEmpty()) {
      invocation.offerHostTime();
    }
    boolean servesWeb = web.configure(invocation);
    invocation.start(StartLevel.GUIDE);
    invocation.service(Receiver.class).drain();
    invocation.failOnError();
    if (servesWeb) {
      web.start(invocation);
    }
    invocation.failOnBrokenComponent();
    invocation.terminal().say("airguide: the " + profile + " profile is running; Ctrl-C stops it");
    Bundle framework = invocation.context().getBundle(0);
    if (shell) {
      invocation.start(StartLevel.SHELL);
    }
    sources.serve(invocation, () -> framework.getState() != Bundle.ACTIVE);
  }
}
