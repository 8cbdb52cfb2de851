package org.airguide.web.handler;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.web.HttpStatusException;
import org.airguide.web.WebExchange;
import org.airguide.xmltv.XmltvWriter;

/** Serves the guide as XMLTV. It is streamed, since it may be larger than the heap. */
public final class XmltvHandler {
  private static final int READERS = 2;

  /** After this, a guide that poor reception leaves incomplete is better than none. */
  private static final long FILLING_NANOS = TimeUnit.MINUTES.toNanos(10);

  private final GuideQueries queries;
  private final RequestViewers viewers;
  private final PictureHandler pictures;
  private final boolean linksLogos;
  private final Semaphore readers = new Semaphore(READERS);
  private final long startNanos = System.nanoTime();

  /** Behind a token it links no logos, since a reader would fetch them without one. */
  public XmltvHandler(
      GuideQueries queries, RequestViewers viewers, PictureHandler pictures, boolean linksLogos) {
    this.queries = queries;
    this.viewers = viewers;
    this.pictures = pictures;
    this.linksLogos = linksLogos;
  }

  public void serve(WebExchange exchange) throws IOException {
    RequestViewer who = viewers.of(exchange);
    Viewer viewer = who.viewer;
    exchange.response.setHeader("Vary", "Accept-Encoding, Accept-Language");
    // The edition is read first, so that a change during the answer makes the tag old, not the
    // text.
    if (exchange.isUnchanged(
        queries.edition()
            + " "
            + viewer.languages()
            + viewer.ratingLimits()
            + exchange.header("Host"))) {
      return;
    } else if (!readers.tryAcquire()) {
      throw new HttpStatusException(503, "others are reading the feed");
    }
    try {
      Optional<IOException> failure =
          queries.askAtLength(
              view -> {
                try {
                  write(view, who, exchange);
                  return Optional.empty();
                } catch (IOException clientLeft) {
                  return Optional.of(clientLeft);
                }
              });
      if (failure.isPresent()) {
        throw failure.get();
      }
    } finally {
      readers.release();
    }
  }

  private void write(GuideView view, RequestViewer who, WebExchange exchange) throws IOException {
    Viewer viewer = who.viewer;
    String logos = "http://" + exchange.header("Host") + "/api/v1/logo?service=";
    XmltvWriter xmltv =
        new XmltvWriter(view, viewer, view.services(viewer))
            .only(programme -> !who.bars(programme))
            .withLogos(
                service ->
                    Optional.of(logos + GuideQueries.refOf(service.key()))
                        .filter(url -> linksLogos && pictures.holdsLogo(view, service)));
    if (xmltv.isEmpty()) {
      // A reader would take an empty or partial feed for the guide, and drop what it has.
      throw new HttpStatusException(503, "no programme has arrived yet");
    } else if (System.nanoTime() - startNanos < FILLING_NANOS
        && queries.clock().equals("live")
        && view.completeness().missing() > 0) {
      throw new HttpStatusException(503, "the guide is still arriving");
    }
    boolean gzip =
        exchange
            .header("Accept-Encoding")
            .matches("(?i)(.*[ ,])?gzip(?! *; *q=0(\\.0*)?( *,|$))([ ,;].*)?");
    exchange.response.setContentType("application/xml; charset=utf-8");
    if (gzip) {
      exchange.response.setHeader("Content-Encoding", "gzip");
    }
    if (exchange.request.getMethod().equals("HEAD")) {
      exchange.response.flushBuffer();
      return;
    }
    if (exchange.request.getProtocol().equals("HTTP/1.1")) {
      // Without chunks, a client that sent "Connection: close" could not tell a break from the end.
      exchange.response.setHeader("Transfer-Encoding", "chunked");
    }
    OutputStream raw = exchange.response.getOutputStream();
    // It is closed only once it is whole, so that a failure does not look like its end.
    Writer out = new BufferedWriter(new OutputStreamWriter(gzip ? new FastGzip(raw) : raw, UTF_8));
    xmltv.write(out);
    out.close();
  }

  /** At deflate's usual level, compressing costs more than all the rest of the feed. */
  private static final class FastGzip extends GZIPOutputStream {
    FastGzip(OutputStream out) throws IOException {
      super(out, 8192);
      def.setLevel(Deflater.BEST_SPEED);
    }
  }
}
