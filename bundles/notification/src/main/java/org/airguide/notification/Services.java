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
import org.airguide.store.Shelf;
import org.airguide.store.Store;
import org.airguide.wire.Text;
import org.jspecify.annotations.Nullable;

/** What the parts share. The services that may come and go are null while they are away. */
final class Services {
  final NotificationSettings settings;
  final Receiver receiver;
  final ReceiverClock clock;
  final Findings findings;
  volatile @Nullable Store store;
  volatile @Nullable HttpClient client;
  volatile @Nullable Guide guide;
  volatile @Nullable GuideControl control;
  volatile Viewer viewer = Viewer.ANYONE;

  Services(
      NotificationSettings settings, Receiver receiver, ReceiverClock clock, Findings findings) {
    this.settings = settings;
    this.receiver = receiver;
    this.clock = clock;
    this.findings = findings;
  }

  Shelf shelf(String name) throws IOException {
    Store present = store;
    if (present == null) {
      throw new IOException("there is no store");
    }
    return present.shelf(name);
  }

  /** Uses a successful answer. */
  interface Use {
    void of(Response response) throws IOException;
  }

  /**
   * Fetches on behalf of a message, and calls back on the receiver's worker. A failure is a
   * finding.
   *
   * @param ended runs afterwards, however it went
   */
  Subscription fetch(Message message, String url, long limit, Use use, Runnable ended) {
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
          Text.excerpt(String.valueOf(e.getMessage())));
    }
    receiver.execute(ended);
    return () -> {};
  }

  /** Takes any status but success and "not modified" as a failure. */
  Outcome<Response> outcome(Request request, Use use, Consumer<Boolean> ended) {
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
