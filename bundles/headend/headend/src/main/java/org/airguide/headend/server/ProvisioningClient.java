package org.airguide.headend.server;

import java.io.Closeable;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.airguide.api.Subscription;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.HttpEndpoint;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.Request;
import org.airguide.api.http.WebAddress;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.concurrent.DaemonThreads;
import org.airguide.base.retry.Backoff;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;
import org.airguide.base.xml.XmlWriter;
import org.airguide.headend.CarouselContents;
import org.airguide.headend.EditionPublisher;
import org.jspecify.annotations.Nullable;

/**
 * The client of SG-4 (the OMA SG draft, 5.6.2.3). It tells a subscription source of the services,
 * and puts the purchase fragments that come back on air. As an endpoint it takes deferred
 * responses.
 */
public final class ProvisioningClient implements HttpEndpoint, Closeable {
  private static final Duration REFRESH = Duration.ofHours(1);
  private static final int MAX_BYTES = 2 << 20;

  private final EditionPublisher publisher;
  private final HttpClient client;
  private final WebAddress source;
  private final URI own;
  private final Backoff retry;
  private final Consumer<String> warnings;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(DaemonThreads.named("airguide-server"));
  private Subscription request = () -> {};
  private @Nullable Future<?> next;
  private @Nullable Future<?> watching;
  private @Nullable CarouselContents seen;
  private List<XmlElement> services = Collections.emptyList();
  private long lastId = Instant.now().getEpochSecond();

  /** A response to an earlier request than this is out of date. */
  private long firstOpenId = lastId + 1;

  /**
   * Prepares it.
   *
   * @param own where the source can post a deferred response
   * @param retry the wait after a first failure, which doubles up to an hour
   */
  public ProvisioningClient(
      EditionPublisher publisher,
      HttpClient client,
      WebAddress source,
      URI own,
      Duration retry,
      Consumer<String> warnings) {
    this.publisher = publisher;
    this.client = client;
    this.source = source;
    this.own = own;
    this.retry = new Backoff(retry.toMillis(), REFRESH.toMillis());
    this.warnings = warnings;
  }

  /** Asks now, whenever the services change, and each hour. */
  public synchronized void start() {
    watching = timer.scheduleWithFixedDelay(this::watch, 0, 1, TimeUnit.SECONDS);
  }

  @Override
  public HttpReply answer(HttpQuery query) throws IOException {
    if (!query.method().equals("POST")) {
      return HttpReply.text(405, "this interface takes POST").with("Allow", "POST");
    }
    try {
      take(query.body());
      return HttpReply.text(200, "taken");
    } catch (MalformedException | EditionPublisher.InvalidEditionException e) {
      return HttpReply.text(400, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public synchronized void close() {
    request.close();
    if (watching != null) {
      watching.cancel(false);
    }
    timer.shutdownNow();
  }

  private synchronized void watch() {
    CarouselContents current = publisher.contents();
    if (current.equals(seen)) {
      return;
    }
    seen = current;
    try {
      List<XmlElement> found = new ArrayList<>();
      XmlReader xml = new XmlReader();
      for (FragmentGroup group : publisher.groups()) {
        for (byte[] fragment :
            group.span().start().isPresent()
                ? Collections.<byte[]>emptyList()
                : group.fragments().values()) {
          if (XmlReader.startsLikeXml(fragment)) {
            Optional.of(xml.document(fragment))
                .filter(root -> root.name().equals("Service"))
                .ifPresent(found::add);
          }
        }
      }
      if (next == null || !found.equals(services)) {
        services = found;
        ask();
      }
    } catch (IOException e) {
      warn(String.valueOf(e.getMessage()));
    }
  }

  /** The next request is set as if this one failed, since a deferred response may never come. */
  private synchronized void ask() {
    XmlElement message =
        XmlElement.of("", "ProvReq")
            .withAttribute("ProvReqId", ++lastId)
            .withAttribute("BSDAAddress", own)
            .plus(XmlElement.of("", "SGData").withChildren(services));
    askAfter(Duration.ofMillis(retry.next()));
    request.close();
    request =
        client.fetch(
            Request.post(source, BackEndMessages.TYPE, XmlWriter.document(message))
                .withLimit(MAX_BYTES)
                .unmetered(),
            timer,
            BackEndMessages.outcome(
                body -> {
                  if (XmlReader.startsLikeXml(body)) {
                    take(body);
                  }
                },
                this::warn));
  }

  private void askAfter(Duration wait) {
    if (next != null) {
      next.cancel(false);
    }
    next = timer.schedule(this::ask, wait.toMillis(), TimeUnit.MILLISECONDS);
  }

  private synchronized void take(byte[] body) throws IOException {
    XmlElement root = new XmlReader().document(body);
    if (!root.name().equals("ProvRes")) {
      throw new MalformedException(
          "a response is <ProvRes>, not <" + UntrustedText.excerpt(root.name()) + ">");
    }
    Map<String, byte[]> fragments = new LinkedHashMap<>();
    long answered = -1;
    for (XmlElement result : root.children("ProvReqId")) {
      String response = BackEndMessages.attribute(result, "Response").orElse("");
      long id = XmlValues.unsigned(result.text().trim()).orElse(-1);
      if (id < firstOpenId || id > lastId || !response.matches("[01]")) {
        throw new MalformedException(
            "each ProvReqId must name an open request, and have a Response of 0 or 1");
      } else if (response.equals("0")) {
        for (XmlElement data : result.children("SGData")) {
          for (XmlElement fragment : data.children()) {
            // The source may echo the services and contents, which are not its to change.
            if (fragment.name().startsWith("Purchase")) {
              BackEndMessages.collect(fragment, fragments);
            }
          }
        }
        answered = Math.max(answered, id);
      } else {
        warn("it has failed, and will be asked again");
      }
    }
    publisher.accept(fragments);
    if (answered >= 0) {
      firstOpenId = answered;
    }
    if (answered == lastId) {
      retry.reset();
      askAfter(REFRESH);
    }
  }

  private void warn(String cause) {
    warnings.accept("the subscription source " + source + ": " + cause);
  }
}
