package org.airguide.update;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;
import org.airguide.api.http.HttpClient;
import org.airguide.api.http.Request;
import org.airguide.api.http.Response;
import org.airguide.api.http.WebAddress;

/** A repository on a web server. A download that broke off goes on from where it was. */
final class WebChannel implements UpdateChannel {
  private final WebAddress top;
  private final Supplier<Optional<HttpClient>> client;

  WebChannel(String url, Supplier<Optional<HttpClient>> client) {
    this.top = WebAddress.configured(url.replaceFirst("/*$", "/"));
    this.client = client;
  }

  @Override
  public boolean fetch(String path, Sink sink) throws IOException {
    HttpClient http = client.get().orElseThrow(() -> new IOException("there is no HTTP client"));
    long offset = sink.offset();
    // The sink knows the length, and stops there.
    Request request =
        Request.get(top.resolve(path))
            .withLimit(Long.MAX_VALUE / 2)
            .withHeader("Cache-Control", "no-cache");
    try (Response response =
        http.send(offset > 0 ? request.withHeader("Range", "bytes=" + offset + "-") : request)) {
      int status = response.status();
      // Some hosts answer 403 for a file that they lack.
      if (status == 404 || status == 403) {
        return false;
      }
      boolean resumes =
          status == 206
              && response.header("Content-Range").orElse("").startsWith("bytes " + offset + "-");
      if (status != 200 && !resumes) {
        throw new IOException("the server answered " + status + " for " + path);
      }
      sink.take(response.body(), resumes ? offset : 0);
      return true;
    }
  }

  @Override
  public String toString() {
    return top.toString();
  }
}
