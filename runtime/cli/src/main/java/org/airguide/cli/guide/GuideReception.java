package org.airguide.cli.guide;

import org.airguide.api.Subscription;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.guide.GuideView;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.StartLevel;
import org.airguide.cli.Terminal;
import org.airguide.cli.option.SourceArguments;
import org.osgi.framework.ServiceRegistration;

/** Runs the guide for the length of one command. */
public final class GuideReception {
  /** A command that watches reception, and says when a live source has given enough. */
  public interface Observer {
    /** Called once the settings are made, before the guide starts. */
    default void prepare(Invocation invocation)
        throws CommandFailure, IOException, InterruptedException {}

    boolean hasEnough(Guide guide, boolean complete);
  }

  private GuideReception() {}

  /** Starts the guide, and follows none of the channels that it names for other things. */
  public static Guide start(Invocation invocation)
      throws CommandFailure, IOException, InterruptedException {
    invocation.set("org.airguide.notification", "discover", false);
    return open(invocation);
  }

  /** Starts the guide. It evicts nothing, since a recording may be of any age. */
  static Guide open(Invocation invocation)
      throws CommandFailure, IOException, InterruptedException {
    invocation.set("org.airguide.interactivity", "preListen", false);
    invocation.set("org.airguide.guide", "evict", false);
    invocation.set("org.airguide.guide", "needsEntryPoint", false);

    // Ctrl-C prints all that has arrived.
    invocation.set("org.airguide.guide", "commitSeconds", 0);
    invocation.start(StartLevel.GUIDE);
    Guide guide = invocation.service(Guide.class);
    invocation.service(Receiver.class).drain();
    invocation.failOnError();
    return guide;
  }

  /** For a command that sends: the configured store and entry points are no part of its job. */
  public static void followNothing(Invocation invocation) {
    invocation.set("org.airguide.store", "folder", "");
    invocation.set("org.airguide.guide", "needsEntryPoint", false);
    invocation.set("org.airguide.guide", "entryPoints", new String[0]);
    invocation.set("org.airguide.guide", "discover", false);
  }

  /** Starts the guide, and feeds it the sources. */
  public static Guide receive(Invocation invocation, SourceArguments sources, Observer observer)
      throws CommandFailure, IOException, InterruptedException {
    sources.configure(invocation);
    sources.configureGuide(invocation);
    observer.prepare(invocation);
    // It listens from before the first request, which is made as the guide starts.
    FetchCompletion completion = new FetchCompletion(invocation);
    Subscription watching =
        invocation.register(FindingListener.class, completion);
    Guide guide = start(invocation);
    AtomicBoolean changed = new AtomicBoolean(true);
    Terminal terminal = invocation.terminal();
    GuideListener listener =
        change -> {
          changed.set(true);
          if (!sources.isLive() && terminal.showsProgress()) {
            isComplete(guide, terminal);
          }
        };
    Subscription listening =
        invocation.register(GuideListener.class, listener);
    terminal.progress((sources.isLive() ? "Waiting for a guide on " : "Reading ") + sources);
    try {
      sources.play(
          invocation,
          () ->
              observer.hasEnough(guide, changed.getAndSet(false) && isComplete(guide, terminal))
                  || (!sources.isOnAir() && completion.hasGivenUp(guide)));
      if (!sources.isLive()) {
        completion.finish();
      }
    } finally {
      listening.close();
      watching.close();
      terminal.clearProgress();
    }
    invocation.failOnError();
    return guide;
  }

  private static boolean isComplete(Guide guide, Terminal terminal) {
    Completeness state = guide.ask(GuideView::completeness);
    if (state.declared() > 0) {
      terminal.progress(
          "Received "
              + (state.declared() - state.missing())
              + " of "
              + state.declared()
              + " fragments");
    }
    return state.isComplete();
  }
}
