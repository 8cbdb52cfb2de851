package org.airguide.base.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlReader;

/**
 * The parts of a multipart document (RFC 2046 5.1). A signed one (RFC 8551 3.5.3) gives the parts
 * of what was signed. Its memory does not grow with the document.
 */
public final class Multipart {
  public static final int MAX_PARTS = 1024;

  private static final int HEAD = 2048;

  private final List<MimePart> parts;

  /** The content and the signature of a signed one, or else none. */
  private final List<MimePart> signed;

  /** For a reader to which a document is all or nothing. */
  private static final CutShort REFUSE =
      cause -> {
        throw cause;
      };

  /**
   * Hears that the last part is left out, since no delimiter follows it and it may not be whole.
   */
  public interface CutShort {
    void leftOut(MalformedException cause) throws MalformedException;
  }

  private Multipart(List<MimePart> parts, List<MimePart> signed) {
    this.parts = Collections.unmodifiableList(parts);
    this.signed = signed;
  }

  /** Whether a document starts with the headers of a multipart, or with its first delimiter. */
  public static boolean startsLikeMultipart(byte[] head) {
    String text = new String(head, 0, Math.min(head.length, HEAD), ISO_8859_1).trim();
    String lower = text.toLowerCase(Locale.ROOT);
    return text.startsWith("--")
        ? lower.contains("\ncontent-")
        : MimeHeaders.startsLikeHeaders(text) && lower.contains("multipart/");
  }

  /** Reads a document that starts with its own headers, or else with its first delimiter. */
  public static Multipart read(MimePart.Source document) throws IOException {
    return read(document, REFUSE);
  }

  /** The same, but one that is cut short gives its whole parts. */
  public static Multipart read(MimePart.Source document, CutShort cut) throws IOException {
    MimeHeaders headers;
    long start;
    try (CountingInputStream in = new CountingInputStream(document)) {
      String head = new String(BoundedStreams.peek(in, HEAD), ISO_8859_1);
      if (head.trim().startsWith("--")) {
        String delimiter = head.trim().split("[\r\n]", 2)[0].trim();
        return new Multipart(split(document, 0, delimiter, cut), Collections.emptyList());
      }
      in.skipFully(head.indexOf(head.trim()));
      headers = MimeHeaders.read(in);
      start = in.position();
    }
    return read(headers, document, start, true, cut);
  }

  /** Reads a body whose Content-Type came apart from it, as in HTTP. */
  public static Multipart read(String contentType, MimePart.Source body) throws IOException {
    return read(
        new MimeHeaders(Collections.singletonMap(MimeHeaders.TYPE, contentType)),
        body,
        0,
        true,
        REFUSE);
  }

  private static Multipart read(
      MimeHeaders headers, MimePart.Source source, long start, boolean outermost, CutShort cut)
      throws IOException {
    if (!headers.mediaType().startsWith("multipart/")) {
      throw new MalformedException(
          "its type is '" + UntrustedText.excerpt(headers.mediaType()) + "', not multipart");
    }
    String boundary =
        headers
            .parameter("boundary")
            .orElseThrow(() -> new MalformedException("its Content-Type has no boundary"));
    List<MimePart> parts = split(source, start, "--" + boundary, cut);
    if (!outermost || !headers.mediaType().equals("multipart/signed")) {
      return new Multipart(parts, Collections.emptyList());
    }
    MimePart content = parts.get(0);
    return new Multipart(
        content.headers().mediaType().startsWith("multipart/")
            ? read(content.headers(), content::open, 0, false, cut).parts
            : Collections.singletonList(content),
        parts);
  }

  public List<MimePart> parts() {
    return parts;
  }

  /** Whether it came with a signature. */
  public boolean isSigned() {
    return !signed.isEmpty();
  }

  /** What a signed one's signature covers: its first part, headers included. */
  public InputStream openSigned() throws IOException {
    return signed.get(0).entity.open();
  }

  /** The part that has a signed one's signature, unless that is missing. */
  public Optional<MimePart> signature() {
    return signed.stream().skip(1).findFirst();
  }

  /**
   * Some head-ends end with an ordinary delimiter, and have boundaries that end in two hyphens, so
   * a delimiter is matched whole.
   */
  private static List<MimePart> split(
      MimePart.Source source, long start, String delimiter, CutShort cut) throws IOException {
    List<MimePart> parts = new ArrayList<>();
    try (CountingInputStream in = new CountingInputStream(source)) {
      in.skipFully(start);
      Lines lines = new Lines(in, delimiter);
      if (!lines.findDelimiter()) {
        throw new MalformedException("its boundary does not occur in it");
      }
      while (!lines.closed && lines.hasMoreThanSpace()) {
        if (parts.size() == MAX_PARTS) {
          throw new MalformedException("past the limit of " + MAX_PARTS + " parts");
        }
        long first = in.position();
        MimeHeaders headers = MimeHeaders.read(in);
        long from = in.position();
        boolean delimited = lines.findDelimiter();
        long length = Math.max(0, lines.bodyEnd - from);
        MimePart part =
            new MimePart(
                headers,
                () -> CountingInputStream.slice(source, from, length),
                () -> CountingInputStream.slice(source, first, from + length - first));
        if (delimited || showsItsEnd(part, length)) {
          parts.add(part);
        } else {
          MalformedException cause =
              new MalformedException("it is cut short in part " + (parts.size() + 1));
          (parts.isEmpty() ? REFUSE : cut).leftOut(cause);
        }
      }
    }
    if (parts.isEmpty()) {
      throw new MalformedException("it has no parts");
    }
    return parts;
  }

  /** Whether a part that no delimiter follows is known to be whole, or will be verified. */
  private static boolean showsItsEnd(MimePart part, long length) throws IOException {
    Optional<String> stated = part.headers().get("Content-Length");
    if (stated.isPresent() || part.headers().mediaType().endsWith("pkcs7-signature")) {
      return stated.map(Long.toString(length)::equals).orElse(true);
    }
    try (InputStream in = part.open()) {
      XmlReader xml = new XmlReader();
      xml.open(in);
      xml.end();
      return true;
    } catch (MalformedException noWholeXml) {
      return false;
    }
  }

  /** Looks for delimiter lines. */
  private static final class Lines {
    private static final int PADDING = 64;

    /** Where the line end before the last delimiter began. */
    long bodyEnd;

    boolean closed;

    private final CountingInputStream in;
    private final String delimiter;
    private final byte[] line;

    /**
     * The length of the line ends that delimiters have, which a binary body's last CR is not of.
     */
    private int lineEnd = 2;

    Lines(CountingInputStream in, String delimiter) {
      this.in = in;
      this.delimiter = delimiter;
      this.line = new byte[delimiter.length() + PADDING];
    }

    boolean findDelimiter() throws IOException {
      bodyEnd = in.position();
      while (true) {
        long length = 0;
        int last = -1;
        int next = in.read();
        for (; next >= 0 && next != '\n'; next = in.read()) {
          line[(int) Math.min(length++, line.length - 1)] = (byte) next;
          last = next;
        }
        if (length < line.length && isDelimiter((int) length)) {
          lineEnd = last == '\r' ? 2 : 1;
          return true;
        }
        if (next < 0) {
          // A last line end, and a delimiter that is cut off, are no part of the body.
          boolean begun =
              length < line.length
                  && (delimiter + "-").startsWith(new String(line, 0, (int) length, ISO_8859_1));
          bodyEnd = begun ? bodyEnd : in.position();
          return false;
        }
        bodyEnd = in.position() - (last == '\r' ? lineEnd : 1);
      }
    }

    boolean hasMoreThanSpace() throws IOException {
      return !new String(BoundedStreams.peek(in, PADDING), ISO_8859_1).trim().isEmpty();
    }

    private boolean isDelimiter(int length) {
      if (length < delimiter.length() || line[0] != '-') {
        return false;
      }
      String text = new String(line, 0, length, ISO_8859_1).trim();
      closed = text.equals(delimiter + "--");
      return closed || text.equals(delimiter);
    }
  }
}
