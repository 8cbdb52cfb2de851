package org.airguide.cli.analysis;

import jakarta.json.JsonException;
import jakarta.json.stream.JsonGenerator;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.inspect.LinkFraming;
import org.airguide.api.inspect.SignallingDescriber;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.MalformedException;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.StartLevel;
import org.airguide.cli.guide.GuideReception;
import org.airguide.cli.option.SourceArguments;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Shows the tables and signalling of a source. */
@Command(
    description =
        "Show a broadcast's signalling (DVB tables, LLS, SLS, MBMS announcements, FDT, SGDD), or one fragment.",
    footer = {
      "",
      "Examples:",
      "  airguide inspect capture.pcap | less",
      "  airguide inspect multiplex.ts",
      "  airguide inspect udp://239.255.50.6:40085 --timeout 30s --format json",
      "  airguide inspect capture.pcap --fragment 5001"
    })
public final class InspectCommand implements CliCommand {
  enum Format {
    TREE,
    JSON
  }

  @Mixin private SourceArguments sources = new SourceArguments();

  @Option(names = "--format", paramLabel = "FORMAT", description = "tree (the default) or json.")
  private Format format = Format.TREE;

  @Option(
      names = "--fragment",
      paramLabel = "ID",
      description = "Receive the guide, and show the fragment with this id.")
  private @Nullable String fragment;

  private @Nullable JsonGenerator json;

  @Override
  public void run(Invocation invocation) throws CommandFailure, IOException, InterruptedException {
    sources.require();
    Writer out = invocation.terminal().out();
    try {
      if (fragment != null) {
        showFragment(invocation, fragment, out);
      } else {
        showSignalling(invocation, out);
      }
      if (json != null) {
        json.writeEnd().close();
      }
    } catch (JsonException e) {
      throw TreePrinter.cause(e);
    }
  }

  private void showFragment(Invocation invocation, String id, Writer out)
      throws CommandFailure, IOException, InterruptedException {
    List<Fragment> found =
        GuideReception.receive(invocation, sources, (received, complete) -> complete)
            .askArchiveAt(
                Instant.now(),
                view -> {
                  List<Fragment> all = new ArrayList<>();
                  view.origins()
                      .forEach(
                          origin ->
                              view.find(new Key(origin, id), Fragment.class).ifPresent(all::add));
                  return all;
                });
    if (found.isEmpty()) {
      throw CommandFailure.noResult("no fragment has the id '" + id + "' in " + sources);
    }
    for (Fragment one : found) {
      TreePrinter outline = outline(out);
      outline.open("Fragment", Collections.singletonMap("origin", one.key().origin()), "");
      outline.add(one.element());
      outline.close();
    }
  }

  private void showSignalling(Invocation invocation, Writer out)
      throws CommandFailure, IOException, InterruptedException {
    sources.configure(invocation);
    invocation.start(StartLevel.RECEIVER);
    boolean described = false;
    for (String file : sources.files()) {
      described |= describe(invocation, file, out);
    }
    Inspector inspector =
        new Inspector(
            invocation.services(SignallingDescriber.class),
            () -> outline(out),
            out,
            invocation.service(Findings.class));
    List<Subscription> listening = inspector.listen(invocation.service(Receiver.class));
    try {
      sources.deliver(invocation, inspector, inspector::hasFailed);
    } finally {
      listening.forEach(Subscription::close);
    }
    if (!inspector.finish() && !described) {
      throw CommandFailure.noResult("no signalling was found in " + sources);
    }
  }

  /** Shows the signalling of a bearer's own framing, if the file has one. */
  private boolean describe(Invocation invocation, String file, Writer out)
      throws CommandFailure, IOException {
    try (BufferedInputStream in = SourceArguments.open(file)) {
      Optional<LinkFraming> framing = SourceArguments.framingOf(invocation, in);
      if (framing.isPresent()) {
        framing.get().describe(in, file, outline(out));
        out.flush();
      }
      return framing.isPresent();
    } catch (MalformedException damagedGzip) {
      // The replay that follows names the damage.
      return false;
    }
  }

  /** The JSON array is opened only once there is something to put in it. */
  private synchronized TreePrinter outline(Writer out) {
    if (format == Format.TREE) {
      return TreePrinter.indented(out);
    }
    if (json == null) {
      json = TreePrinter.generator(out).writeStartArray();
    }
    return TreePrinter.json(json);
  }
}
