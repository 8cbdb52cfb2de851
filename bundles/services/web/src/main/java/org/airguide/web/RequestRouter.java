package org.airguide.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.text.UntrustedText;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.handler.AbstractHandler;

/** Leads each request that is admitted to its handler, or to a file of the page. */
final class RequestRouter extends AbstractHandler {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
          + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";
  private static final Pattern FILE = Pattern.compile("/([a-z]+\\.(html|css|js|svg|json))");

  /** Answers one kind of request. */
  interface Handler {
    void handle(WebExchange exchange) throws IOException;
  }

  private final Map<String, Map<String, Handler>> routes = new HashMap<>();
  private final AccessControl access;
  private final Findings findings;

  /** While a browser loads the page's files, {@code prepare} readies what it will ask first. */
  RequestRouter(AccessControl access, Findings findings, Runnable prepare) {
    this.access = access;
    this.findings = findings;
    on(
        "GET",
        "/",
        exchange -> {
          getServer().getThreadPool().execute(prepare);
          file(exchange, "index.html", "html");
        });
    on("POST", "/api/v1/session", access::openSession);
  }

  void on(String method, String path, Handler handler) {
    routes.computeIfAbsent(path, key -> new TreeMap<>()).put(method, handler);
  }

  @Override
  public void handle(
      String decodedPath, Request base, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    base.setHandled(true);
    protect(response);
    try {
      WebExchange exchange = new WebExchange(request, response);
      if (access.admits(exchange)) {
        handlerOf(exchange).handle(exchange);
      }
    } catch (HttpStatusException e) {
      refuse(response, e);
    } catch (UncheckedIOException e) {
      // The store has reported it.
      refuse(response, new HttpStatusException(503, "the guide cannot be read: " + e.getMessage()));
    } catch (IOException clientLeft) {
      // Nobody is there to be told.
    } catch (RuntimeException | OutOfMemoryError e) {
      findings.report(
          WebFinding.REQUEST, UntrustedText.excerpt(request.getRequestURI()), e.toString());
      refuse(
          response,
          new HttpStatusException(500, "the request failed; the receiver's findings say why"));
    }
  }

  private Handler handlerOf(WebExchange exchange) {
    Matcher file = FILE.matcher(exchange.path());
    Map<String, Handler> methods =
        routes.getOrDefault(
            exchange.path(),
            file.matches()
                ? Collections.singletonMap(
                    "GET", asked -> file(asked, file.group(1), file.group(2)))
                : Collections.emptyMap());
    String method = exchange.request.getMethod();
    Handler handler = methods.get(method.equals("HEAD") ? "GET" : method);
    if (methods.isEmpty()) {
      throw new HttpStatusException(404, "nothing is here; /openapi.json lists what there is");
    } else if (handler == null) {
      exchange.response.setHeader(
          "Allow", String.join(", ", methods.keySet()).replace("GET", "GET, HEAD"));
      throw new HttpStatusException(405, "it takes " + String.join(" or ", methods.keySet()));
    }
    return handler;
  }

  private static void file(WebExchange exchange, String name, String extension) throws IOException {
    byte[] bytes = bytesOf(name);
    if (!exchange.isUnchanged(new String(bytes, ISO_8859_1))) {
      exchange.send(typeOf(extension), bytes);
    }
  }

  static byte[] bytesOf(String name) throws IOException {
    try (InputStream in = RequestRouter.class.getResourceAsStream("/site/" + name)) {
      if (in == null) {
        throw new HttpStatusException(404, "there is no such file");
      }
      return BoundedStreams.readAll(in);
    }
  }

  private static String typeOf(String extension) {
    switch (extension) {
      case "svg":
        return "image/svg+xml";
      case "json":
        return "application/json";
      default:
        return "text/" + (extension.equals("js") ? "javascript" : extension) + "; charset=utf-8";
    }
  }

  private static void protect(HttpServletResponse response) {
    response.setHeader("Content-Security-Policy", POLICY);
    response.setHeader("X-Content-Type-Options", "nosniff");
    response.setHeader("Referrer-Policy", "same-origin");
    response.setHeader("Cross-Origin-Resource-Policy", "same-origin");
    response.setHeader("Cache-Control", "no-store");
  }

  private static void refuse(HttpServletResponse response, HttpStatusException why)
      throws IOException {
    if (response.isCommitted()) {
      // Jetty then drops the connection, which shows the client that it lacks the end.
      throw new IOException(why.getMessage(), why);
    }
    response.resetBuffer();
    for (String header : Arrays.asList("ETag", "Content-Encoding", "Transfer-Encoding")) {
      response.setHeader(header, null);
    }
    response.setStatus(why.status);
    if (why.status == 503) {
      response.setHeader("Retry-After", "5");
    }
    response.setContentType("application/json");
    response
        .getOutputStream()
        .write(
            WebExchange.json(
                json -> {
                  json.write("error", String.valueOf(why.getMessage()));
                  if (why.needsPin) {
                    json.write("pin", true);
                  }
                }));
  }
}
