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
import org.airguide.wire.settings.DataFolder;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** The HTTP client, which runs without a framework too. It has no thread while it is idle. */
@Component(service = HttpClient.class, configurationPid = WebSettings.PID)
public final class WebClient implements HttpClient, AutoCloseable {
  private static final List<Integer> BUSY = Arrays.asList(408, 429, 500, 502, 503, 504);

  private final WebSettings settings;
  private final ReceiverClock clock;
  private final Budget budget;
  private final Errands errands;
  private final Links links;
  private final Holds holds = new Holds();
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
    this(new WebSettings(settings, folder, findings), clock, findings, InetAddress::getAllByName);
  }

  WebClient(WebSettings settings, ReceiverClock clock, Findings findings, Links.Names names) {
    this.settings = settings;
    this.clock = clock;
    budget = new Budget(this.settings.budget, this.settings.folder, clock, findings);
    errands = new Errands(this.settings.backOffMillis, findings);
    links = new Links(this.settings, names, errands.timer);
  }

  @Override
  public Response send(Request request) throws HttpFailure {
    long held = holds.millisLeft(request.address());
    if (held > 0) {
      throw Holds.refusal(held);
    }
    return exchange(request, opened -> {});
  }

  @Override
  public Subscription fetch(Request request, Executor executor, Outcome<Response> outcome) {
    WebAddress address = request.address();
    return errands
        .new Errand<Response>(
            address.toString(), opened -> download(request, opened), executor, outcome)
        .start(
            request.delay().toMillis(),
            request.attempts(),
            !request.isMetered(),
            () -> holds.millisLeft(address));
  }

  @Override
  public Subscription lookUp(String name, Executor executor, Outcome<List<WebAddress>> outcome) {
    Errands.Attempt<List<WebAddress>> attempt =
        opened -> {
          checkOnline(false);
          usedDns = true;
          return ServiceRecords.lookUp(name, settings);
        };
    return errands.new Errand<List<WebAddress>>(name, attempt, executor, outcome)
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
    return errands.pending();
  }

  /** Ends what is under way, as failed. */
  @Deactivate
  @Override
  public void close() {
    errands.close();
    links.close();
    budget.save();
    if (usedDns) {
      ServiceRecords.stop();
    }
  }

  private Response download(Request request, Consumer<Closeable> opened) throws IOException {
    try (Answer answer = exchange(request, opened)) {
      if (BUSY.contains(answer.status())) {
        throw new IOException("the server answers with status " + answer.status());
      }
      Download download = Download.of(answer, settings.folder);
      // The connection is about to be another's, so it is no longer this one's to abort.
      opened.accept(() -> {});
      return download;
    }
  }

  private Answer exchange(Request request, Consumer<Closeable> opened) throws HttpFailure {
    checkOnline(request.address().isTrusted());
    Answer answer = new Exchange(request, settings, links, budget, opened).run();
    if (BUSY.contains(answer.status())) {
      holds.note(request.address(), answer, clock.now());
    }
    return answer;
  }

  private void checkOnline(boolean trusted) throws HttpFailure {
    if (!settings.online || errands.timer.isShutdown()) {
      throw new HttpFailure(HttpFailure.Kind.OFFLINE, "the interaction channel is switched off");
    }
    if (!trusted && clock.followsRecording() && !settings.followsRecordings) {
      throw new HttpFailure(HttpFailure.Kind.OFFLINE, "a recording is being played");
    }
  }
}
