package org.airguide.flute.send;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.Map;
import org.airguide.base.bytes.Digests;
import org.airguide.base.lct.FdtSchema;

/** A file to send, with what the file table will say of it. It is immutable. */
public final class OutgoingFile {
  private final ObjectSource source;
  private final Map<String, String> attributes;

  private OutgoingFile(ObjectSource source, Map<String, String> attributes) {
    this.source = source;
    this.attributes = attributes;
  }

  /** A file sent as it is. The array is kept, and must not change. */
  public static OutgoingFile of(String location, byte[] content) {
    return of(location, content, Encoding.NONE);
  }

  /** A file sent compressed. Its Content-MD5 is that of the compressed bytes (RFC 2616 14.15). */
  public static OutgoingFile of(String location, byte[] content, Encoding encoding) {
    byte[] sent = encoding.apply(content);
    OutgoingFile file =
        described(location, ObjectSource.of(sent), content.length, Digests.md5().digest(sent));
    return encoding == Encoding.NONE ? file : file.with(FdtSchema.ENCODING, encoding.token);
  }

  /**
   * A file of any size. It is read once now for its digest, and again as it is sent. The caller
   * closes the channel afterwards.
   */
  public static OutgoingFile of(String location, SeekableByteChannel content) throws IOException {
    ObjectSource source = ObjectSource.of(content);
    MessageDigest md5 = Digests.md5();
    byte[] chunk = new byte[1 << 16];
    for (long at = 0; at < source.length(); at += chunk.length) {
      int length = (int) Math.min(chunk.length, source.length() - at);
      source.read(at, chunk, 0, length);
      md5.update(chunk, 0, length);
    }
    return described(location, source, source.length(), md5.digest());
  }

  /** A copy with a Content-Type. */
  public OutgoingFile withType(String contentType) {
    return with(FdtSchema.TYPE, contentType);
  }

  /**
   * A copy with an attribute of its File element added or replaced. One in a namespace is named
   * {@code {namespace}name}.
   */
  public OutgoingFile with(String attribute, String value) {
    checkName(attribute);
    Map<String, String> changed = new LinkedHashMap<>(attributes);
    changed.put(attribute, value);
    return new OutgoingFile(source, changed);
  }

  /** A copy without an attribute, such as Content-MD5. */
  public OutgoingFile without(String attribute) {
    Map<String, String> changed = new LinkedHashMap<>(attributes);
    changed.remove(attribute);
    return new OutgoingFile(source, changed);
  }

  static void checkName(String attribute) {
    if (!attribute.matches("(\\{[^{}]+\\})?[A-Za-z_][\\w.-]*") || attribute.equals(FdtSchema.TOI)) {
      throw new IllegalArgumentException("a file table cannot be given the attribute " + attribute);
    }
  }

  ObjectSource source() {
    return source;
  }

  Map<String, String> attributes() {
    return attributes;
  }

  private static OutgoingFile described(
      String location, ObjectSource source, long length, byte[] md5) {
    Map<String, String> attributes = new LinkedHashMap<>();
    attributes.put(FdtSchema.LOCATION, location);
    attributes.put(FdtSchema.CONTENT_LENGTH, Long.toString(length));
    attributes.put(FdtSchema.TRANSFER_LENGTH, Long.toString(source.length()));
    attributes.put(FdtSchema.MD5, Base64.getEncoder().encodeToString(md5));
    return new OutgoingFile(source, attributes);
  }
}
