package org.airguide.flute.object;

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
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.Digests;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.lct.FdtSchema;
import org.airguide.base.mime.HttpEntity;
import org.airguide.base.mime.MimeHeaders;
import org.airguide.base.mime.MimePart;
import org.airguide.base.mime.Multipart;
import org.airguide.base.text.UntrustedText;
import org.airguide.flute.assembly.AssemblyResources;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.spool.RefusedException;

/** A file that came inside an entity or a package (RFC 9223 4.2 to 4.4). */
public final class PackagedFile implements ReceivedObject {
  /** The most bytes inflated to reach the parts of a compressed package, each from its start. */
  private static final long MOST_WORK = 1L << 30;

  private final ObjectAddress address;
  private final MimePart.Source content;
  private final long length;
  private Optional<ReceivedObject> signedPackage = Optional.empty();

  public PackagedFile(ObjectAddress address, MimePart.Source content, long length) {
    this.address = address;
    this.content = content;
    this.length = length;
  }

  /** The files in an object. All are checked before any is delivered. It runs on the worker. */
  public static List<ReceivedObject> filesOf(
      ObjectContent object, RouteChannel.Mode mode, AssemblyResources resources)
      throws IOException {
    try {
      return mode == RouteChannel.Mode.ENTITY
          ? Collections.singletonList(entity(object, resources))
          : parts(object, resources);
    } catch (MalformedException e) {
      throw new RefusedException(
          FluteFinding.WRAPPING, Loss.CORRUPT, String.valueOf(e.getMessage()));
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

  private static ReceivedObject entity(ObjectContent object, AssemblyResources resources)
      throws IOException {
    MimePart part = HttpEntity.read(object::open);
    MimeHeaders headers = part.headers();
    MessageDigest md5 = Digests.md5();
    long sent = measure(() -> new DigestInputStream(part.open(), md5));
    long declared = FileDescription.parse(headers.get(FdtSchema.CONTENT_LENGTH).orElse(null));
    if (declared >= 0 && declared != sent) {
      throw new MalformedException(
          "it has " + sent + " bytes, but its Content-Length is " + declared);
    }
    String all = "bytes 0-" + (sent - 1) + "/" + sent;
    if (!headers.get("Content-Range").orElse(all).equals(all)) {
      throw new RefusedException(
          FluteFinding.WRAPPING, Loss.REFUSED, "it is only a range of its file");
    }
    byte[] promised = ObjectVerifier.promisedDigest(headers.get(FdtSchema.MD5).orElse(null));
    if (promised != null && !Arrays.equals(promised, md5.digest())) {
      throw new RefusedException(
          FluteFinding.DIGEST, Loss.CORRUPT, "it does not match its Content-MD5");
    }
    return of(object, part, resources);
  }

  private static List<ReceivedObject> parts(ObjectContent object, AssemblyResources resources)
      throws IOException {
    // A package needs no description, so only its first bytes may say that it is compressed.
    boolean gzip;
    try (InputStream in = object.open()) {
      gzip = Compression.isGzip(BoundedStreams.readUpTo(in, 3));
    }
    MimePart.Source source = gzip ? () -> inflated(object.open(), resources) : object::open;
    Multipart multipart =
        Multipart.read(
            source,
            cut ->
                resources.findings.report(
                    FluteFinding.WRAPPING,
                    object.address().toString(),
                    cut.getMessage() + ", which is left out"));
    if ((gzip || object.isCompressed()) && multipart.parts().size() * measure(source) > MOST_WORK) {
      throw RefusedException.limit("it has too many parts for a compressed package of its size");
    }
    // Service layer signalling is on TSI 0, and its port verifies it.
    if (multipart.isSigned()
        && !object.address().session().filter(one -> one.tsi().orElse(-1) == 0).isPresent()) {
      resources.findings.report(
          FluteFinding.UNVERIFIED, object.address().toString(), "its signature is not verified");
    }
    List<ReceivedObject> files = new ArrayList<>();
    for (MimePart part : multipart.parts()) {
      PackagedFile file = of(object, part, resources);
      file.signedPackage = multipart.isSigned() ? Optional.of(object) : Optional.empty();
      files.add(file);
    }
    return files;
  }

  private static PackagedFile of(ObjectContent whole, MimePart part, AssemblyResources resources)
      throws IOException {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (String name : Arrays.asList(FdtSchema.LOCATION, FdtSchema.TYPE, FdtSchema.ENCODING)) {
      part.headers().get(name).ifPresent(value -> attributes.put(name, value));
    }
    String encoding = attributes.getOrDefault(FdtSchema.ENCODING, "identity");
    if (!encoding.matches("(?i)identity|(x-)?gzip")) {
      throw new MalformedException(
          "Content-Encoding " + UntrustedText.excerpt(encoding) + " is not supported");
    }
    MimePart.Source content =
        encoding.equalsIgnoreCase("identity") ? part::open : () -> inflated(part.open(), resources);
    ObjectAddress outer = whole.address();
    return new PackagedFile(
        ObjectAddress.inSession(
            outer.session().orElseThrow(AssertionError::new),
            new FileEntry(outer.entry().toi(), attributes)),
        content,
        measure(content));
  }

  private static InputStream inflated(InputStream in, AssemblyResources resources)
      throws IOException {
    return BoundedStreams.limited(
        Compression.GZIP.inflate(in), resources.limits.inflatedBytes(), "an inflated object");
  }

  private static long measure(MimePart.Source source) throws IOException {
    try (InputStream in = source.open()) {
      return BoundedStreams.discard(in, Long.MAX_VALUE);
    }
  }
}
