package org.airguide.ipdc.web;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.airguide.api.http.Response;
import org.airguide.ipdc.container.Md5;
import org.airguide.ipdc.container.Piece;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.airguide.wire.mime.Headers;
import org.airguide.wire.mime.Multipart;
import org.airguide.wire.mime.Part;
import org.airguide.wire.xml.XmlReader;

/** The body of an answer, or one part of it. It is lent as the answer is. */
public final class Body {
  /** Its bytes as sent, which may be gzipped. */
  public final Part.Source source;

  /** Its MD5 as sent and as inflated, since the standard does not say which a list means. */
  public final List<String> digests = new ArrayList<>();

  private final String type;
  private final long limit;

  private Body(Part.Source source, Optional<String> type, Optional<String> md5, long limit)
      throws IOException {
    this.source = source;
    this.type = type.orElse("").split(";", -1)[0].trim().toLowerCase(Locale.ROOT);
    this.limit = limit;
    digests.add(Md5.of(source));
    digests.add(
        Md5.of(
            () ->
                Streams.limited(
                    Compression.gunzipIfNeeded(source.open()), limit, "a guide object")));
    if (md5.isPresent() && !digests.contains(md5.get().trim())) {
      throw new MalformedException("its answer fails its Content-MD5");
    }
  }

  /** The bodies of an answer, each checked against its Content-MD5. There is at least one. */
  public static List<Body> of(Response answer, long limit) throws IOException {
    Body whole =
        new Body(answer::body, answer.header(Headers.TYPE), answer.header("Content-MD5"), limit);
    List<Body> bodies = new ArrayList<>();
    if (!whole.type.startsWith("multipart/")) {
      bodies.add(whole);
      return bodies;
    }
    List<Part> parts = Multipart.read(answer.header(Headers.TYPE).orElse(""), whole::open).parts();
    for (Part part : parts) {
      bodies.add(
          new Body(
              part::open,
              part.headers().get(Headers.TYPE),
              part.headers().get("Content-MD5"),
              limit));
    }
    return bodies;
  }

  /** Opens it, inflated. */
  public InputStream open() throws IOException {
    return Streams.limited(Compression.gunzipIfNeeded(source.open()), limit, "a guide object");
  }

  /**
   * It, as the fragment that a line names. One past the limit is cut, and refused when it is read.
   */
  public Piece pieceOf(SubList.Line line, int most) throws IOException {
    byte[] bytes;
    try (InputStream in = open()) {
      bytes = Streams.readUpTo(in, most + 1);
    }
    String given = line.mediaType.isEmpty() ? type : line.mediaType;
    boolean isXml =
        given.matches("(text|application)/xml")
            || (given.matches("|.*/octet-stream") && XmlReader.startsLikeXml(bytes));
    int version = (int) (line.version & 0xFF);
    return isXml
        ? Piece.xml(0, version, 0, bytes)
        : Piece.auxiliary(0, version, line.id, given, bytes);
  }
}
