package org.airguide.headend.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.mime.MimeHeaders;

/** Writes a multipart document, under a boundary that none of its parts holds. */
public final class MultipartWriter {
  private final String subtype;
  private final List<byte[]> parts = new ArrayList<>();
  private String rootType = "";
  private String boundary = "airguide-boundary";

  /** Takes a subtype such as {@code related} or {@code mixed}. */
  public MultipartWriter(String subtype) {
    this.subtype = subtype;
  }

  /** Adds a part with a type and a location. */
  public MultipartWriter add(String type, String location, byte[] body) {
    Map<String, String> headers = new LinkedHashMap<>();
    headers.put(MimeHeaders.TYPE, type);
    headers.put(MimeHeaders.LOCATION, location);
    return add(headers, body);
  }

  /** Adds a part. A control character in a header is percent-encoded, so that it stays text. */
  public MultipartWriter add(Map<String, String> headers, byte[] body) {
    StringBuilder head = new StringBuilder();
    headers.forEach((name, value) -> head.append(name + ": " + plain(value) + "\r\n"));
    rootType = parts.isEmpty() ? new MimeHeaders(headers).mediaType() : rootType;
    parts.add(new ByteWriter().bytes((head + "\r\n").getBytes(UTF_8)).bytes(body).toByteArray());
    return this;
  }

  /** The value of the Content-Type header. Ask once all parts are in. */
  public String contentType() {
    while (parts.stream().anyMatch(part -> new String(part, ISO_8859_1).contains(boundary))) {
      StringBuilder all = new StringBuilder(boundary);
      parts.forEach(part -> all.append(new String(part, ISO_8859_1)));
      boundary = "airguide-" + Long.toHexString(KeyHash.of(all.toString()));
    }
    String root = subtype.equals("related") ? "; type=\"" + plain(rootType) + "\"" : "";
    return "multipart/" + subtype + "; boundary=\"" + boundary + "\"" + root;
  }

  /** The parts and their delimiters, for a protocol that sends the Content-Type itself. */
  public byte[] body() {
    contentType();
    ByteWriter out = new ByteWriter();
    for (byte[] part : parts) {
      out.bytes(ascii("--" + boundary + "\r\n")).bytes(part).bytes(ascii("\r\n"));
    }
    return out.bytes(ascii("--" + boundary + "--\r\n")).toByteArray();
  }

  /** The body after its own headers. */
  public byte[] document() {
    String head = "MIME-Version: 1.0\r\n" + MimeHeaders.TYPE + ": " + contentType() + "\r\n\r\n";
    return new ByteWriter().bytes(ascii(head)).bytes(body()).toByteArray();
  }

  private static String plain(String value) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < value.length(); i++) {
      char c = value.charAt(i);
      out.append(c < ' ' || c == 0x7F ? String.format(Locale.ROOT, "%%%02X", (int) c) : c);
    }
    return out.toString();
  }

  private static byte[] ascii(String text) {
    return text.getBytes(US_ASCII);
  }
}
