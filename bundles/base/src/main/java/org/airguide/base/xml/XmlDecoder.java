package org.airguide.base.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.base.bytes.MalformedException;

/** Turns a document's bytes into characters, finding the encoding as XML 1.0 appendix F does. */
public final class XmlDecoder {
  private static final Pattern DECLARED =
      Pattern.compile("\\s*<\\?xml[^>]*?encoding\\s*=\\s*[\"']([^\"']*)");

  /** What a bad byte is read as, where that is no error. It is no character of any text. */
  public static final char BAD_BYTE = 0xFFFF;

  private static final String USUAL = "<?xml version=\"1.0\" encoding=\"UTF-8\"";
  private static final int HEAD = 128;

  /** A bit for each character below 64 that is markup, or a control character. */
  private static final long SPECIAL =
      0xFFFF_FFFFL | 1L << '"' | 1L << '&' | 1L << '\'' | 1L << '<' | 1L << '>';

  private final ByteBuffer bytes = ByteBuffer.allocate(2048);
  private final char[] text = new char[2048];
  private final CharBuffer chars = CharBuffer.wrap(text);

  /** The characters at hand are those of the text from here to the limit. */
  private int at;

  private int limit;
  private InputStream in = new ByteArrayInputStream(new byte[0]);
  private CharsetDecoder decoder = UTF_8.newDecoder();
  private boolean drained;

  private final boolean marksBadBytes;

  public XmlDecoder(boolean marksBadBytes) {
    this.marksBadBytes = marksBadBytes;
  }

  public String encoding() {
    return decoder.charset().name();
  }

  public void open(InputStream source) throws IOException {
    in = source;
    drained = false;
    bytes.limit(0);
    at = 0;
    limit = 0;
    while (!drained && bytes.remaining() < HEAD) {
      fillBytes();
    }
    Charset charset = charset();
    decoder = charset.equals(decoder.charset()) ? decoder.reset() : charset.newDecoder();
    if (peek() == 0xFEFF) {
      next();
    }
  }

  /** The next character, or -1 at the end. */
  public int next() throws IOException {
    return at < limit || fillChars() ? text[at++] : -1;
  }

  /**
   * Copies out the characters at hand that mean nothing in any part of a document, and tells how
   * many there were. Nearly all characters take this way.
   */
  int copyPlain(char[] into, int offset, int most) {
    char[] own = text;
    int start = at;
    int end = Math.min(limit, start + most);
    int next = start;
    for (; next < end; next++) {
      char c = own[next];
      if (c < 64 ? (SPECIAL >>> c & 1) != 0 : c >= 0xFFFE) {
        break;
      }
    }
    System.arraycopy(own, start, into, offset, next - start);
    at = next;
    return next - start;
  }

  int peek() throws IOException {
    return at < limit || fillChars() ? text[at] : -1;
  }

  private Charset charset() throws MalformedException {
    int mark = bytes.remaining() < 2 ? 0 : bytes.getShort(0) & 0xFFFF;
    if (mark == 0xFEFF || (mark != 0 && mark >> 8 == 0)) {
      return UTF_16BE;
    }
    if (mark == 0xFFFE || (mark != 0 && (mark & 0xFF) == 0)) {
      return UTF_16LE;
    }
    // With no declaration, or the usual one, the pattern is not needed.
    boolean declares = mark == ('<' << 8 | '?') || mark >> 8 != '<';
    String head = declares ? new String(bytes.array(), 0, Math.min(HEAD, bytes.limit()), ISO_8859_1) : USUAL;
    Matcher declared = head.startsWith(USUAL) ? null : DECLARED.matcher(head);
    if (declared == null || !declared.lookingAt()) {
      return UTF_8;
    }
    String name = declared.group(1);
    // Editors convert a file and leave its declaration. These bytes were just read as 8-bit text.
    if (name.equalsIgnoreCase("UTF-8") || name.regionMatches(true, 0, "UTF-16", 0, 6)) {
      return UTF_8;
    }
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new MalformedException("the encoding '" + name + "' is unknown", e);
    }
  }

  private boolean fillChars() throws IOException {
    chars.clear();
    CoderResult result = decoder.decode(bytes, chars, drained);
    while (chars.position() == 0 && result.isUnderflow() && !drained) {
      fillBytes();
      result = decoder.decode(bytes, chars, drained);
    }
    if (marksBadBytes && chars.position() == 0 && result.isError()) {
      bytes.position(bytes.position() + result.length());
      chars.put(BAD_BYTE);
    }
    chars.flip();
    at = 0;
    limit = chars.limit();
    // What precedes a bad byte is given out first, so that the error names the right line.
    if (!chars.hasRemaining() && result.isError()) {
      throw new MalformedException("a byte is not valid " + encoding());
    }
    return chars.hasRemaining();
  }

  private void fillBytes() throws IOException {
    bytes.compact();
    int read = in.read(bytes.array(), bytes.position(), bytes.remaining());
    drained = read < 0;
    bytes.position(bytes.position() + Math.max(read, 0));
    bytes.flip();
  }
}
