package org.airguide.notification;

import java.io.IOException;
import java.util.function.Consumer;
import org.airguide.api.Subscription;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideControl;
import org.airguide.api.guide.Viewer;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.text.UntrustedText;
import org.airguide.notification.message.ReceivedMessage;
import org.airguide.store.GuideStore;
import org.airguide.store.message.MessageTable;
import org.jspecify.annotations.Nullable;

/** What the parts share. The services that may come and go are null while they are away. */
public final class NotificationContext {
  public final NotificationSettings settings;
  public final Receiver receiver;
  public final ReceiverClock clock;
  public final Findings findings;
  public volatile @Nullable GuideStore store;
  public volatile @Nullable HttpClient client;
  public volatile @Nullable Guide guide;
  public volatile @Nullable GuideControl control;
  public volatile Viewer viewer = Viewer.ANYONE;

  NotificationContext(
      NotificationSettings settings, Receiver receiver, ReceiverClock clock, Findings findings) {
    this.settings = settings;
    this.receiver = receiver;
    this.clock = clock;
    this.findings = findings;
  }

  public MessageTable table(String name) throws IOException {
    GuideStore present = store;
    if (present == null) {
      throw new IOException("there is no store");
    }
    return present.table(name);
  }

  /** Uses a successful answer. */
  public interface Use {
    void of(Response response) throws IOException;
  }

  /**
   * Fetches on behalf of a message, and calls back on the receiver's worker. A failure is a
   * finding.
   *
   * @param ended runs afterwards, however it went
   */
  public Subscription fetch(
      ReceivedMessage message, String url, long limit, Use use, Runnable ended) {
    HttpClient present = client;
    try {
      if (present != null && (!message.arrival.recorded || present.followsRecordings())) {
        Request request = Request.get(message.arrival.address(url)).withLimit(limit);
        // Anyone can transmit an alert, so only a verified one may pass the data budget.
        boolean exempt = message.isVerified() && message.body.isEmergency();
        return present.fetch(
            exempt ? request.unmetered() : request,
            receiver::execute,
            outcome(request, use, success -> ended.run()));
      }
    } catch (IllegalArgumentException e) {
      findings.report(
          NotificationFinding.BAD_VALUE,
          message.source(),
          UntrustedText.excerpt(String.valueOf(e.getMessage())));
    }
    receiver.execute(ended);
    return () -> {};
  }

  /** Takes any status but success and "not modified" as a failure. */
  public Outcome<Response> outcome(Request request, Use use, Consumer<Boolean> ended) {
    return new Outcome<Response>() {
      @Override
      public void succeeded(Response response) {
        try {
          if (response.status() / 100 != 2 && response.status() != 304) {
            throw new IOException("it answers with status " + response.status());
          }
          use.of(response);
        } catch (IOException e) {
          fail(e);
          return;
        }
        ended.accept(true);
      }

      @Override
      public void failed(HttpFailure failure) {
        if (failure.kind() == HttpFailure.Kind.OFFLINE) {
          ended.accept(false);
        } else {
          fail(failure);
        }
      }

      private void fail(IOException cause) {
        findings.report(
            NotificationFinding.UNREACHABLE,
            request.address().toString(),
            String.valueOf(cause.getMessage()));
        ended.accept(false);
      }
    };
  }
}
