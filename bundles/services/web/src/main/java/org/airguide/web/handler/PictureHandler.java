package org.airguide.web.handler;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;
import org.airguide.api.model.Described;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Service;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.model.LogoPictures;
import org.airguide.web.HttpStatusException;
import org.airguide.web.WebExchange;

/**
 * Serves logos and pictures. Only raster images pass, whatever they are called, and the browser
 * never goes to a URL from the air: the receiver does, if that is turned on, under its address
 * policy.
 */
public final class PictureHandler {
  private static final int FETCHES = 3;

  private final GuideQueries queries;
  private final RequestViewers viewers;
  private final Supplier<Optional<HttpClient>> client;
  private final Semaphore fetches = new Semaphore(FETCHES);

  /** The client is absent while remote pictures are off. */
  public PictureHandler(
      GuideQueries queries, RequestViewers viewers, Supplier<Optional<HttpClient>> client) {
    this.queries = queries;
    this.viewers = viewers;
    this.client = client;
  }

  boolean hasLogo(GuideView view, Service service) {
    return isAvailable(logoOf(view, service));
  }

  /** Whether it can be served without the network. */
  boolean holdsLogo(GuideView view, Service service) {
    return logoOf(view, service).bytes.isPresent();
  }

  boolean hasPicture(GuideView view, Programme programme) {
    return isAvailable(pictureOf(view, programme));
  }

  public void logo(WebExchange exchange) throws IOException {
    Key key = queries.service(exchange);
    serve(
        exchange,
        queries.ask(
            view ->
                logoOf(
                    view,
                    view.find(key, Service.class)
                        .orElseThrow(
                            () -> new HttpStatusException(404, "there is no such service")))));
  }

  public void picture(WebExchange exchange) throws IOException {
    Key key = queries.service(exchange);
    RequestViewer who = viewers.of(exchange);
    serve(
        exchange,
        queries.ask(
            view -> pictureOf(view, who.admit(GuideQueries.programme(view, key, exchange)))));
  }

  /** Sends bytes as the kind of picture that they are, or refuses them. */
  static void send(WebExchange exchange, byte[] bytes) throws IOException {
    if (!LogoPictures.isPicture(bytes)) {
      throw new HttpStatusException(404, "it is no PNG, JPEG, GIF or WebP picture");
    }
    exchange.response.setHeader("Cache-Control", "private, max-age=600");
    exchange.send(
        "image/"
            + (bytes[0] == 'G'
                ? "gif"
                : bytes[0] == 'R' ? "webp" : bytes[1] == 'P' ? "png" : "jpeg"),
        bytes);
  }

  private boolean isAvailable(Source source) {
    return source.bytes.isPresent() || (source.url.isPresent() && client.get().isPresent());
  }

  private void serve(WebExchange exchange, Source source) throws IOException {
    Optional<HttpClient> http = client.get();
    if (source.bytes.isPresent()) {
      send(exchange, source.bytes.get());
    } else if (source.url.isPresent() && http.isPresent()) {
      send(exchange, fetch(http.get(), source.url.get()));
    } else {
      throw new HttpStatusException(404, "no picture was broadcast for it");
    }
  }

  /** A dead server must not take all the threads, so a picture waits only briefly for its turn. */
  private byte[] fetch(HttpClient http, String url) {
    try {
      if (!fetches.tryAcquire(2, TimeUnit.SECONDS)) {
        throw new HttpStatusException(503, "other pictures are being fetched");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new HttpStatusException(503, "the server is stopping");
    }
    try (Response answer =
        http.send(Request.get(WebAddress.fromAir(url)).withLimit(LogoPictures.MAX_BYTES))) {
      if (answer.status() != 200) {
        throw new HttpStatusException(502, "the picture's server answered " + answer.status());
      }
      return BoundedStreams.readAll(answer.body());
    } catch (IOException | IllegalArgumentException e) {
      throw new HttpStatusException(502, "the picture cannot be fetched: " + e.getMessage());
    } finally {
      fetches.release();
    }
  }

  private static Source logoOf(GuideView view, Service service) {
    return new Source(
        view, service, view.preview(service.key(), Preview.Usage.BROWSING, Viewer.ANYONE));
  }

  /** Only the content's own, since the service's logo is shown beside it anyway. */
  private static Source pictureOf(GuideView view, Programme programme) {
    return programme
        .content()
        .map(
            content ->
                new Source(
                    view,
                    content,
                    content.previewIds().values().stream()
                        .findFirst()
                        .flatMap(id -> view.find(content.key().sibling(id), Preview.class))))
        .orElseGet(Source::new);
  }

  /** A picture that the guide holds, or else where one is. */
  private static final class Source {
    Optional<byte[]> bytes = Optional.empty();
    Optional<String> url = Optional.empty();

    Source() {}

    Source(GuideView view, Described owner, Optional<Preview> preview) {
      List<String> uris = new ArrayList<>(owner.icons());
      preview.flatMap(Preview::pictureUri).ifPresent(uris::add);
      bytes = preview.flatMap(Preview::picture).filter(LogoPictures::isPicture);
      for (int i = 0; i < uris.size() && !bytes.isPresent(); i++) {
        bytes = view.picture(owner.key().origin(), uris.get(i)).filter(LogoPictures::isPicture);
      }
      url = uris.stream().filter(WebAddress::isWeb).findFirst();
    }
  }
}
