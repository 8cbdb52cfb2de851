package org.airguide.flute;

import java.io.IOException;
import java.io.InputStream;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.Loss;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.RouteChannel;
import org.airguide.flute.lct.Fdt;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.airguide.wire.Text;
import org.airguide.wire.mime.Entity;
import org.airguide.wire.mime.Headers;
import org.airguide.wire.mime.Multipart;
import org.airguide.wire.mime.Part;

/** A file that came inside an entity or a package (RFC 9223 4.2 to 4.4). */
final class Unwrapped implements ReceivedObject {
  /** The most bytes inflated to reach the parts of a compressed package, each from its start. */
  private static final long MOST_WORK = 1L << 30;

  private final ObjectAddress address;
  private final Part.Source content;
  private final long length;
  private Optional<ReceivedObject> signedPackage = Optional.empty();

  Unwrapped(ObjectAddress address, Part.Source content, long length) {
    this.address = address;
    this.content = content;
    this.length = length;
  }

  /** The files in an object. All are checked before any is delivered. It runs on the worker. */
  static List<ReceivedObject> filesOf(Content object, RouteChannel.Mode mode, Reception reception)
      throws IOException {
    try {
      return mode == RouteChannel.Mode.ENTITY
          ? Collections.singletonList(entity(object, reception))
          : parts(object, reception);
    } catch (MalformedException e) {
      throw new Refusal(FluteFinding.WRAPPING, Loss.CORRUPT, String.valueOf(e.getMessage()));
    }
  }

  @Override
  public ObjectAddress address() {
    return address;
  }

  @Override
  public Optional<ReceivedObject> signedPackage() {
    return signedPackage;
  }

  @Override
  public long length() {
    return length;
  }

  @Override
  public InputStream open() throws IOException {
    return content.open();
  }

  private static ReceivedObject entity(Content object, Reception reception) throws IOException {
    Part part = Entity.read(object::open);
    Headers headers = part.headers();
    MessageDigest md5 = Fdt.md5();
    long sent = measure(() -> new DigestInputStream(part.open(), md5), reception);
    long declared = Description.parse(headers.get(Fdt.CONTENT_LENGTH).orElse(null));
    if (declared >= 0 && declared != sent) {
      throw new MalformedException(
          "it has " + sent + " bytes, but its Content-Length is " + declared);
    }
    String all = "bytes 0-" + (sent - 1) + "/" + sent;
    if (!headers.get("Content-Range").orElse(all).equals(all)) {
      throw new Refusal(FluteFinding.WRAPPING, Loss.REFUSED, "it is only a range of its file");
    }
    byte[] promised = Verifier.promisedDigest(headers.get(Fdt.MD5).orElse(null));
    if (promised != null && !Arrays.equals(promised, md5.digest())) {
      throw new Refusal(FluteFinding.DIGEST, Loss.CORRUPT, "it does not match its Content-MD5");
    }
    return of(object, part, reception);
  }

  private static List<ReceivedObject> parts(Content object, Reception reception)
      throws IOException {
    // A package needs no description, so only its first bytes may say that it is compressed.
    boolean gzip;
    try (InputStream in = object.open()) {
      gzip = Compression.isGzip(Streams.readUpTo(in, 3));
    }
    Part.Source source = gzip ? () -> inflated(object.open(), reception) : object::open;
    Multipart multipart =
        Multipart.read(
            source,
            cut ->
                reception.findings.report(
                    FluteFinding.WRAPPING,
                    object.address().toString(),
                    cut.getMessage() + ", which is left out"));
    if ((gzip || object.isCompressed())
        && multipart.parts().size() * measure(source, reception) > MOST_WORK) {
      throw Refusal.limit("it has too many parts for a compressed package of its size");
    }
    // Service layer signalling is on TSI 0, and its port verifies it.
    if (multipart.isSigned()
        && !object.address().session().filter(one -> one.tsi().orElse(-1) == 0).isPresent()) {
      reception.findings.report(
          FluteFinding.UNVERIFIED, object.address().toString(), "its signature is not verified");
    }
    List<ReceivedObject> files = new ArrayList<>();
    for (Part part : multipart.parts()) {
      Unwrapped file = of(object, part, reception);
      file.signedPackage = multipart.isSigned() ? Optional.of(object) : Optional.empty();
      files.add(file);
    }
    return files;
  }

  private static Unwrapped of(Content whole, Part part, Reception reception) throws IOException {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (String name : Arrays.asList(Fdt.LOCATION, Fdt.TYPE, Fdt.ENCODING)) {
      part.headers().get(name).ifPresent(value -> attributes.put(name, value));
    }
    String encoding = attributes.getOrDefault(Fdt.ENCODING, "identity");
    if (!encoding.matches("(?i)identity|(x-)?gzip")) {
      throw new MalformedException(
          "Content-Encoding " + Text.excerpt(encoding) + " is not supported");
    }
    Part.Source content =
        encoding.equalsIgnoreCase("identity") ? part::open : () -> inflated(part.open(), reception);
    ObjectAddress outer = whole.address();
    return new Unwrapped(
        ObjectAddress.inSession(
            outer.session().orElseThrow(AssertionError::new),
            new FileEntry(outer.entry().toi(), attributes)),
        content,
        measure(content, reception));
  }

  private static InputStream inflated(InputStream in, Reception reception) throws IOException {
    return Streams.limited(
        Compression.GZIP.inflate(in), reception.limits.inflatedBytes(), "an inflated object");
  }

  private static long measure(Part.Source source, Reception reception) throws IOException {
    long length = 0;
    try (InputStream in = source.open()) {
      for (int read = 0; read >= 0; read = in.read(reception.chunk)) {
        length += read;
      }
    }
    return length;
  }
}
