package org.airguide.base.mime;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.ByteWriter;

/** A block of MIME or HTTP headers, read as leniently as head-ends write them. */
public final class MimeHeaders {
  public static final String TYPE = "Content-Type";
  public static final String LOCATION = "Content-Location";
  public static final MimeHeaders NONE = new MimeHeaders(Collections.emptyMap());

  /** The most bytes in one block. */
  public static final int MAX_BYTES = 16 * 1024;

  private static final Pattern FIELD = Pattern.compile("([\\w-]+):(.*)", Pattern.DOTALL);

  private final Map<String, String> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  public MimeHeaders(Map<String, String> values) {
    byName.putAll(values);
  }

  /** Whether bytes start with a header's name and colon. */
  static boolean startsLikeHeaders(String head) {
    return FIELD.matcher(head).matches();
  }

  /**
   * Reads up to an empty line, and no further. A line that names no header continues the one
   * before, indented or not. Before the first header, it is a status line, and is passed over.
   */
  public static MimeHeaders read(InputStream in) throws IOException {
    InputStream limited = BoundedStreams.limited(in, MAX_BYTES, "a block of headers");
    Map<String, String> values = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    String name = null;
    for (String line = line(limited); !line.isEmpty(); line = line(limited)) {
      Matcher field = FIELD.matcher(line);
      if (field.matches()) {
        name = field.group(1);
        values.put(name, field.group(2).trim());
      } else if (name != null) {
        values.put(name, (values.get(name) + " " + line.trim()).trim());
      }
    }
    return new MimeHeaders(values);
  }

  /** Reads a line, without its LF or CRLF. At the end of the stream it is empty. */
  static String line(InputStream in) throws IOException {
    ByteWriter line = new ByteWriter();
    for (int next = in.read(); next >= 0 && next != '\n'; next = in.read()) {
      if (next != '\r') {
        line.u8(next);
      }
    }
    return new String(line.toByteArray(), UTF_8);
  }

  /** Reads the value of a header such as Date or Expires (RFC 9110 5.6.7). */
  public static Optional<Instant> date(String text) {
    try {
      return Optional.of(Instant.from(DateTimeFormatter.RFC_1123_DATE_TIME.parse(text.trim())));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  /** A header's value, by its name in any case. */
  public Optional<String> get(String name) {
    return Optional.ofNullable(byName.get(name));
  }

  /** The Content-Type in lower case and without parameters, or empty. */
  public String mediaType() {
    return get(TYPE).orElse("").split("[;\\s]", 2)[0].toLowerCase(Locale.ROOT);
  }

  /** A parameter of the Content-Type, quoted or not, with or without a semicolon before it. */
  public Optional<String> parameter(String name) {
    Matcher found =
        Pattern.compile("(?i)[;\\s]" + Pattern.quote(name) + "\\s*=\\s*(?:\"([^\"]*)\"|([^;\\s]+))")
            .matcher(get(TYPE).orElse(""));
    return found.find()
        ? Optional.of(found.group(1) != null ? found.group(1) : found.group(2))
        : Optional.empty();
  }
}
