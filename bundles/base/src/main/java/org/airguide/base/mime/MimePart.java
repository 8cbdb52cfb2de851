package org.airguide.base.mime;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;

/** One body with its headers. It holds no bytes: it reads them from its document when asked. */
public final class MimePart {
  /** A document that can be read again and again. */
  public interface Source {
    InputStream open() throws IOException;
  }

  private final MimeHeaders headers;
  private final Source body;

  /** Its headers and its body, as they were sent. */
  final Source entity;

  MimePart(MimeHeaders headers, Source body) {
    this(headers, body, body);
  }

  MimePart(MimeHeaders headers, Source body, Source entity) {
    this.entity = entity;
    this.headers = headers;
    this.body = body;
  }

  public MimeHeaders headers() {
    return headers;
  }

  /** The Content-Location, or empty. It is a name from the sender, and no safe path. */
  public String location() {
    return headers.get(MimeHeaders.LOCATION).orElse("");
  }

  /** Opens the body, with a base64 transfer encoding undone. */
  public InputStream open() throws IOException {
    // A real head-end ends it with a semicolon.
    String encoding = headers.get("Content-Transfer-Encoding").orElse("binary").replace(";", "");
    if (encoding.equalsIgnoreCase("base64")) {
      return new Base64Stream(body.open());
    }
    if (!encoding.matches("(?i)binary|[78]bit")) {
      throw new MalformedException(
          "the transfer encoding " + UntrustedText.excerpt(encoding) + " is not supported");
    }
    return body.open();
  }

  /** Reads the whole body. Limit the document first. */
  public byte[] bytes() throws IOException {
    try (InputStream in = open()) {
      return BoundedStreams.readAll(in);
    }
  }

  /** The library's decoder reports bad text as if reading had failed. */
  private static final class Base64Stream extends FilterInputStream {
    Base64Stream(InputStream text) {
      super(Base64.getMimeDecoder().wrap(new BufferedInputStream(text)));
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      try {
        return in.read(into, offset, length);
      } catch (IOException e) {
        throw new MalformedException("its base64 is damaged: " + e.getMessage(), e);
      }
    }
  }
}
