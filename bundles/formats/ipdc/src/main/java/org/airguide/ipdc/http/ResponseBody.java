package org.airguide.ipdc.http;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.airguide.api.http.Response;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.Digests;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.mime.MimeHeaders;
import org.airguide.base.mime.MimePart;
import org.airguide.base.mime.Multipart;
import org.airguide.base.xml.XmlReader;
import org.airguide.ipdc.container.EncapsulatedFragment;

/** The body of an answer, or one part of it. It is lent as the answer is. */
public final class ResponseBody {
  /** Its bytes as sent, which may be gzipped. */
  public final MimePart.Source source;

  /** Its MD5 as sent and as inflated, since the standard does not say which a list means. */
  public final List<String> digests = new ArrayList<>();

  private final String type;
  private final long limit;

  private ResponseBody(
      MimePart.Source source, Optional<String> type, Optional<String> md5, long limit)
      throws IOException {
    this.source = source;
    this.type = type.orElse("").split(";", -1)[0].trim().toLowerCase(Locale.ROOT);
    this.limit = limit;
    digests.add(md5(source));
    digests.add(md5(this::open));
    if (md5.isPresent() && !digests.contains(md5.get().trim())) {
      throw new MalformedException("its answer fails its Content-MD5");
    }
  }

  /** The bodies of an answer, each checked against its Content-MD5. There is at least one. */
  public static List<ResponseBody> of(Response answer, long limit) throws IOException {
    ResponseBody whole =
        new ResponseBody(
            answer::body, answer.header(MimeHeaders.TYPE), answer.header("Content-MD5"), limit);
    List<ResponseBody> bodies = new ArrayList<>();
    if (!whole.type.startsWith("multipart/")) {
      bodies.add(whole);
      return bodies;
    }
    List<MimePart> parts =
        Multipart.read(answer.header(MimeHeaders.TYPE).orElse(""), whole::open).parts();
    for (MimePart part : parts) {
      bodies.add(
          new ResponseBody(
              part::open,
              part.headers().get(MimeHeaders.TYPE),
              part.headers().get("Content-MD5"),
              limit));
    }
    return bodies;
  }

  /** Opens it, inflated. */
  public InputStream open() throws IOException {
    return BoundedStreams.limited(
        Compression.gunzipIfNeeded(source.open()), limit, "a guide object");
  }

  /**
   * It, as the fragment that a line names. One past the limit is cut, and refused when it is read.
   */
  public EncapsulatedFragment pieceOf(SubList.Line line, int most) throws IOException {
    byte[] bytes;
    try (InputStream in = open()) {
      bytes = BoundedStreams.readUpTo(in, most + 1);
    }
    String given = line.mediaType.isEmpty() ? type : line.mediaType;
    boolean isXml =
        given.matches("(text|application)/xml")
            || (given.matches("|.*/octet-stream") && XmlReader.startsLikeXml(bytes));
    int version = (int) (line.version & 0xFF);
    return isXml
        ? EncapsulatedFragment.xml(0, version, 0, bytes)
        : EncapsulatedFragment.auxiliary(0, version, line.id, given, bytes);
  }

  private static String md5(MimePart.Source source) throws IOException {
    return Base64.getEncoder().encodeToString(Digests.of(source.open(), Digests.md5()));
  }
}
