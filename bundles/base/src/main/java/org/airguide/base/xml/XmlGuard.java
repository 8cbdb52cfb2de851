package org.airguide.base.xml;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.base.bytes.MalformedException;

/**
 * Stands before kXML2, and lets through only what it reads correctly within bounded memory.
 *
 * <p>kXML2 2.3.0 cuts character references to 16 bits, misreads quotes in a DOCTYPE, accepts
 * control characters and has no limits. So references are checked here; comments, processing
 * instructions and the DOCTYPE are dropped; and each run of text and each tag is bounded.
 */
public final class XmlGuard extends Reader {
  public static final int MAX_RUN = 1 << 20;
  static final int MAX_ATTRIBUTES = 256;
  private static final int MAX_REFERENCE = 32;
  private static final Pattern PREDEFINED = Pattern.compile("amp|lt|gt|quot|apos");
  private static final Pattern NUMERIC = Pattern.compile("#0*([0-9]{1,7})|#x0*([0-9a-fA-F]{1,6})");

  private enum State {
    TEXT,
    TAG,
    VALUE,
    CDATA
  }

  private final XmlDecoder in = new XmlDecoder(false);
  private final StringBuilder ready = new StringBuilder();
  private State state = State.TEXT;
  private int readyAt;
  private int quote;
  private int run;
  private int attributes;
  private int brackets;
  private int line;
  private int repairs;

  void open(InputStream source, int firstLine) throws IOException {
    state = State.TEXT;
    ready.setLength(0);
    readyAt = 0;
    run = 0;
    line = firstLine;
    repairs = 0;
    in.open(source);
  }

  int line() {
    return line;
  }

  int repairs() {
    return repairs;
  }

  // Stops after each tag, so that line() is kXML2's line and no error comes before its turn.
  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = 0;
    while (count < length) {
      if (readyAt < ready.length()) {
        into[offset + count++] = ready.charAt(readyAt++);
        continue;
      }
      if (state != State.CDATA) {
        int plain = in.copyPlain(into, offset + count, Math.min(length - count - 1, MAX_RUN - run));
        count += plain;
        run += plain;
      }
      int c = next();
      if (c < 0) {
        return count == 0 ? -1 : count;
      }
      if (++run > MAX_RUN) {
        throw new MalformedException(
            "a tag or text is past the limit of " + MAX_RUN + " characters");
      }
      boolean endsTag = c == '>' && state == State.TAG;
      if (passes(c)) {
        into[offset + count++] = (char) c;
      }
      if (endsTag) {
        break;
      }
    }
    return count;
  }

  @Override
  public void close() {}

  /** Moves the state on. A character that does not pass may leave a replacement in ready. */
  private boolean passes(int c) throws IOException {
    if (state == State.CDATA) {
      state = c == '>' && brackets >= 2 ? State.TEXT : state;
      brackets = c == ']' ? brackets + 1 : 0;
    } else if (state == State.TAG) {
      inTag(c);
    } else if (c == '&') {
      reference();
      return false;
    } else if (state == State.VALUE) {
      if (c == '<') {
        throw new MalformedException("'<' inside an attribute value");
      }
      state = c == quote ? State.TAG : state;
    } else if (c == '<') {
      return markup();
    }
    return true;
  }

  private void inTag(int c) throws MalformedException {
    if (c == '>') {
      state = State.TEXT;
      run = 0;
    } else if (c == '"' || c == '\'') {
      state = State.VALUE;
      quote = c;
      if (++attributes > MAX_ATTRIBUTES) {
        throw new MalformedException(
            "a tag is past the limit of " + MAX_ATTRIBUTES + " attributes");
      }
    }
  }

  private boolean markup() throws IOException {
    if (in.peek() == '?') {
      skipPast("?>");
      return false;
    }
    if (in.peek() != '!') {
      state = State.TAG;
      attributes = 0;
      run = 0;
      return true;
    }
    next();
    if (in.peek() == '-') {
      comment();
    } else if (in.peek() == '[') {
      expect("[CDATA[");
      replaceWith("<![CDATA[");
      state = State.CDATA;
      brackets = 0;
    } else {
      doctype();
    }
    return false;
  }

  private void comment() throws IOException {
    expect("--");
    skipPast("-->");
  }

  private void doctype() throws IOException {
    expect("DOCTYPE");
    for (int open = 1; open > 0; ) {
      int c = required();
      if (c == '"' || c == '\'') {
        skipPast(String.valueOf((char) c));
      } else if (c == '>') {
        open--;
      } else if (c == '<' && in.peek() == '?') {
        skipPast("?>");
      } else if (c == '<' && required() == '!' && in.peek() == '-') {
        comment();
      } else if (c == '<') {
        open++;
      }
    }
  }

  private void reference() throws IOException {
    StringBuilder name = new StringBuilder();
    while (name.length() < MAX_REFERENCE
        && (in.peek() == '#' || Character.isLetterOrDigit(in.peek()))) {
      name.append((char) next());
    }
    run += name.length();
    Matcher numeric = NUMERIC.matcher(name);
    if (in.peek() == ';' && PREDEFINED.matcher(name).matches()) {
      replaceWith("&" + name);
    } else if (in.peek() == ';' && numeric.matches()) {
      String decimal = numeric.group(1);
      int c = decimal != null ? Integer.parseInt(decimal) : Integer.parseInt(numeric.group(2), 16);
      if (!XmlWriter.isXmlCharacter(c)) {
        throw new MalformedException("&" + name + "; is no XML character");
      }
      next();
      replaceWith(c > 0xFFFF ? new String(Character.toChars(c)) : "&#" + c + ";");
    } else {
      repairs++;
      replaceWith("&amp;" + name);
    }
  }

  private void replaceWith(String text) {
    ready.setLength(0);
    ready.append(text);
    readyAt = 0;
  }

  private void expect(String text) throws IOException {
    for (int i = 0; i < text.length(); i++) {
      if (required() != text.charAt(i)) {
        throw new MalformedException("'<!" + text + "' expected");
      }
    }
  }

  private void skipPast(String end) throws IOException {
    long wanted = 0;
    for (int i = 0; i < end.length(); i++) {
      wanted = wanted << 16 | end.charAt(i);
    }
    long mask = (1L << (16 * end.length())) - 1;
    for (long last = 0; last != wanted; ) {
      last = (last << 16 | required()) & mask;
    }
  }

  private int required() throws IOException {
    int c = next();
    if (c < 0) {
      throw new MalformedException("the document is cut short");
    }
    return c;
  }

  private int next() throws IOException {
    int c = in.next();
    if (c >= ' ' && c < 0xFFFE) {
      return c;
    }
    // Some senders pad an object with NULs, which is harmless if nothing follows them.
    if (c == 0) {
      while (in.peek() == 0) {
        in.next();
      }
      c = in.peek() < 0 ? -1 : 0;
    }
    if (c >= 0 && !XmlWriter.isXmlCharacter(c)) {
      throw new MalformedException(String.format(Locale.ROOT, "U+%04X is no XML character", c));
    }
    line += c == '\n' ? 1 : 0;
    return c;
  }
}
