package org.airguide.interaction;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.airguide.api.Subscription;
import org.airguide.api.finding.Findings;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.HttpFailure;
import org.airguide.api.http.Outcome;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.settings.DataFolder;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** The HTTP client, which runs without a framework too. It has no thread while it is idle. */
@Component(service = HttpClient.class, configurationPid = InteractionSettings.PID)
public final class WebClient implements HttpClient, AutoCloseable {
  private static final List<Integer> BUSY = Arrays.asList(408, 429, 500, 502, 503, 504);

  private final InteractionSettings settings;
  private final ReceiverClock clock;
  private final DailyByteBudget budget;
  private final RetryExecutor retryExecutor;
  private final ConnectionPool connections;
  private final RetryAfterTable retryAfter = new RetryAfterTable();
  private volatile boolean usedDns;

  @Activate
  public WebClient(
      BundleContext context,
      Map<String, Object> settings,
      @Reference ReceiverClock clock,
      @Reference Findings findings) {
    this(
        settings,
        DataFolder.of("http", context.getProperty(DataFolder.PROPERTY), context::getDataFile),
        clock,
        findings);
  }

  /** The folder serves where the settings name none. */
  public WebClient(
      Map<String, Object> settings, Optional<Path> folder, ReceiverClock clock, Findings findings) {
    this(
        new InteractionSettings(settings, folder, findings),
        clock,
        findings,
        InetAddress::getAllByName);
  }

  WebClient(
      InteractionSettings settings,
      ReceiverClock clock,
      Findings findings,
      ConnectionPool.Names names) {
    this.settings = settings;
    this.clock = clock;
    budget = new DailyByteBudget(this.settings.budget, this.settings.folder, clock, findings);
    retryExecutor = new RetryExecutor(this.settings.backOffMillis, findings);
    connections = new ConnectionPool(this.settings, names, retryExecutor.timer);
  }

  @Override
  public Response send(Request request) throws HttpFailure {
    long held = retryAfter.millisLeft(request.address());
    if (held > 0) {
      throw RetryAfterTable.refusal(held);
    }
    return exchange(request, opened -> {});
  }

  @Override
  public Subscription fetch(Request request, Executor executor, Outcome<Response> outcome) {
    WebAddress address = request.address();
    return retryExecutor
        .new Task<Response>(
            address.toString(), opened -> download(request, opened), executor, outcome)
        .start(
            request.delay().toMillis(),
            request.attempts(),
            !request.isMetered(),
            () -> retryAfter.millisLeft(address));
  }

  @Override
  public Subscription lookUp(String name, Executor executor, Outcome<List<WebAddress>> outcome) {
    RetryExecutor.Attempt<List<WebAddress>> attempt =
        opened -> {
          checkOnline(false);
          usedDns = true;
          return SrvResolver.lookUp(name, settings);
        };
    return retryExecutor.new Task<List<WebAddress>>(name, attempt, executor, outcome)
        .start(0, 2, false, () -> 0);
  }

  @Override
  public boolean followsRecordings() {
    return settings.followsRecordings;
  }

  @Override
  public long budgetLeft() {
    return budget.left();
  }

  @Override
  public int pending() {
    return retryExecutor.pending();
  }

  /** Ends what is under way, as failed. */
  @Deactivate
  @Override
  public void close() {
    retryExecutor.close();
    connections.close();
    budget.save();
    if (usedDns) {
      SrvResolver.stop();
    }
  }

  private Response download(Request request, Consumer<Closeable> opened) throws IOException {
    try (StreamedResponse response = exchange(request, opened)) {
      if (BUSY.contains(response.status())) {
        throw new IOException("the server answers with status " + response.status());
      }
      BufferedResponse bufferedResponse = BufferedResponse.of(response, settings.folder);
      // The connection is about to be another's, so it is no longer this one's to abort.
      opened.accept(() -> {});
      return bufferedResponse;
    }
  }

  private StreamedResponse exchange(Request request, Consumer<Closeable> opened)
      throws HttpFailure {
    checkOnline(request.address().isTrusted());
    StreamedResponse response =
        new HttpExchange(request, settings, connections, budget, opened).run();
    if (BUSY.contains(response.status())) {
      retryAfter.note(request.address(), response, clock.now());
    }
    return response;
  }

  private void checkOnline(boolean trusted) throws HttpFailure {
    if (!settings.online || retryExecutor.timer.isShutdown()) {
      throw new HttpFailure(HttpFailure.Kind.OFFLINE, "the interaction channel is switched off");
    }
    if (!trusted && clock.followsRecording() && !settings.followsRecordings) {
      throw new HttpFailure(HttpFailure.Kind.OFFLINE, "a recording is being played");
    }
  }
}
