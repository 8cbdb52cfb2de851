package org.airguide.cli.analysis;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.airguide.analyser.Analysis;
import org.airguide.analyser.AnalysisReport;
import org.airguide.analyser.TableMonitor;
import org.airguide.analyser.TransportMonitor;
import org.airguide.api.delivery.SignalListener;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Severity;
import org.airguide.api.format.GuideAudit;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.port.SignatureStatus;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.StartLevel;
import org.airguide.cli.guide.GuideReception;
import org.airguide.cli.option.InteractionOptions;
import org.airguide.cli.option.SignatureOptions;
import org.airguide.cli.option.SourceArguments;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Says what is wrong with a signal. */
@Command(
    description = {
      "Say what is wrong with a signal: its transport, and its guide.",
      "With a live SOURCE it stops after two rounds of the carousel, at the timeout, or on Ctrl-C."
    },
    footer = {
      "",
      "Examples:",
      "  airguide check capture.pcap",
      "  airguide check udp://239.255.50.6:40085 --timeout 5m",
      "  airguide check multiplex.ts --format json --fail-on note"
    })
public final class CheckCommand implements CliCommand {
  private static final int ROUNDS = 2;

  enum Format {
    TEXT,
    JSON
  }

  /** In the order of {@link Severity}. */
  enum Threshold {
    NOTE,
    WARNING,
    ERROR,
    NEVER
  }

  @Mixin private SourceArguments sources = new SourceArguments();
  @Mixin private InteractionOptions interaction = new InteractionOptions();
  @Mixin private SignatureOptions signatures = new SignatureOptions();

  @Option(names = "--format", paramLabel = "FORMAT", description = "text (the default) or json.")
  private Format format = Format.TEXT;

  @Option(
      names = "--fail-on",
      paramLabel = "SEVERITY",
      description =
          "The least that gives exit status 1: note, warning (the default), error or never.")
  private Threshold threshold = Threshold.WARNING;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description =
          "Judge the guide as of this ISO 8601 time. Default: a capture's own, or now if live.")
  private @Nullable Instant at;

  @Option(
      names = "--origin",
      paramLabel = "NAME",
      description = "Count all sources as this one broadcaster.")
  private @Nullable String origin;

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException {
    sources.require();
    invocation.showOnlyErrors();
    invocation.set("org.airguide.store", "folder", "");
    invocation.set("org.airguide.guide", "origin", origin);
    invocation.set("org.airguide.guide", "fetchPictures", false);
    interaction.configure(invocation);
    signatures.configure(invocation);
    Checker checker = new Checker();
    Guide guide = GuideReception.receive(invocation, sources, checker);
    AnalysisReport report =
        checker
            .analysis()
            .report(
                guide,
                invocation.service(FindingLog.class),
                sources.toString(),
                Optional.ofNullable(at));
    invocation.failOnError();
    SignatureStatus.Source port = invocation.find(SignatureStatus.Source.class);
    List<SignatureStatus> signed = port == null ? Collections.emptyList() : port.statuses();
    if (format == Format.JSON) {
      new CheckJson(invocation.terminal().out()).write(report, signed);
    } else {
      new CheckText(invocation.terminal().out()).write(report, signed);
    }
    long failed =
        report.findings().stream()
            .filter(
                group ->
                    Threshold.valueOf(group.code().severity().name()).compareTo(threshold) >= 0)
            .count();
    if (failed > 0) {
      throw CommandFailure.noResult(
          "the check failed, with "
              + failed
              + (failed == 1 ? " kind" : " kinds")
              + " of finding at "
              + threshold.name().toLowerCase(Locale.ROOT)
              + " or above");
    }
  }

  private final class Checker implements GuideReception.Observer {
    private @Nullable Analysis analysis;

    Analysis analysis() {
      return requireNonNull(analysis);
    }

    @Override
    public void prepare(Invocation invocation)
        throws CommandFailure, IOException, InterruptedException {
      invocation.start(StartLevel.RECEIVER);
      Analysis fresh = new Analysis(invocation.service(ReceiverClock.class));
      invocation.register(SignalListener.class, fresh.monitor());
      invocation.register(SectionFormat.class, fresh.tables());
      invocation.register(GuideAudit.class, fresh.audit());
      invocation.register(FindingListener.class, fresh.findingListener());
      analysis = fresh;
    }

    @Override
    public boolean hasEnough(Guide guide, boolean complete) {
      if (!sources.isOnAir()) {
        return complete;
      }
      // Until the descriptors are in, the slowest sessions may not have been heard at all.
      TransportMonitor monitor = analysis().monitor();
      TableMonitor tables = analysis().tables();
      return (monitor.hasHeardRounds(ROUNDS) || (tables.hasGuide() && monitor.sessions().isEmpty()))
          && tables.hasHeardEnough()
          && guide.ask(GuideView::completeness).awaitedDescriptors() == 0;
    }
  }
}
