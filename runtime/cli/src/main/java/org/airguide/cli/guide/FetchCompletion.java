package org.airguide.cli.guide;

import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.finding.Severity;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.WebAddress;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;

/** Tells a command that ends by itself when the interaction channel has no more to give. */
final class FetchCompletion implements FindingListener {
  private final Invocation invocation;
  private volatile boolean failed;

  FetchCompletion(Invocation invocation) {
    this.invocation = invocation;
  }

  @Override
  public void found(Finding finding) {
    if (finding.code().severity() != Severity.NOTE && WebAddress.isWeb(finding.where())) {
      failed = true;
    }
  }

  /**
   * Whether nothing is under way, and a server has failed or none has a guide. Otherwise an
   * incomplete guide may be waiting for the broadcast that a session description named.
   */
  boolean hasGivenUp(Guide guide) {
    if (isBusy()) {
      return false;
    }
    Completeness state = guide.ask(GuideView::completeness);
    return (failed || (state.awaitedDescriptors() == 0 && state.declared() == 0)) && !isBusy();
  }

  /** Waits for what the end of a recording has set off. */
  void finish() throws CommandFailure {
    try {
      while (invocation.services(HttpClient.class).stream().anyMatch(HttpClient::followsRecordings)
          && isBusy()) {
        Thread.sleep(50);
        invocation.service(Receiver.class).drain();
      }
      invocation.service(Receiver.class).drain();
    } catch (InterruptedException ctrlC) {
      invocation.noteInterrupt();
    }
  }

  private boolean isBusy() {
    return invocation.services(HttpClient.class).stream().anyMatch(client -> client.pending() > 0);
  }
}
