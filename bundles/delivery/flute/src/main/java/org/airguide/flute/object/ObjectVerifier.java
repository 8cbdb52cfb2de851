package org.airguide.flute.object;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.math.BigInteger;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import org.airguide.api.delivery.Loss;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.finding.Findings;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.Digests;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.airguide.flute.Limits;
import org.airguide.flute.assembly.AssemblyResources;
import org.airguide.flute.assembly.RunningDigest;
import org.airguide.flute.assembly.SymbolAssembly;
import org.airguide.flute.fdt.FileDescription;
import org.airguide.flute.packet.FluteFinding;
import org.airguide.flute.spool.RefusedException;
import org.jspecify.annotations.Nullable;

/** Holds a whole object to what its description promised. It runs on the worker. */
public final class ObjectVerifier {
  private static final List<String> ENCODINGS =
      Collections.unmodifiableList(Arrays.asList("gzip", "x-gzip", "zlib", "deflate"));

  private final AssemblyResources resources;
  private final Limits limits;
  private final Findings findings;
  private final byte[] chunk;
  private final boolean asSent;
  private final MessageDigest md5 = Digests.md5();
  private WeakReference<byte[]> spare = new WeakReference<>(null);

  /** Takes whether objects are delivered with their encoding and their wrapping. */
  public ObjectVerifier(AssemblyResources resources, boolean asSent) {
    this.resources = resources;
    this.limits = resources.limits;
    this.findings = resources.findings;
    this.chunk = resources.chunk;
    this.asSent = asSent;
  }

  public boolean isAsSent() {
    return asSent;
  }

  /** Refuses a file whose encoding is unknown, or that is past a limit. */
  public void checkReceivable(FileDescription file) throws RefusedException {
    checkEncoding(file);
    resources.codings.checkLength(Math.max(file.transferLength(), file.contentLength));
    resources.storage.checkFits(file.encoding() == null ? file.transferLength() : 0);
  }

  /** Refuses an encoding that could not be undone. */
  private static void checkEncoding(FileDescription description) throws RefusedException {
    String encoding = description.encoding();
    if (encoding != null && !ENCODINGS.contains(encoding)) {
      throw new RefusedException(
          FluteFinding.ENCODING,
          Loss.REFUSED,
          "Content-Encoding " + UntrustedText.excerpt(encoding) + " is not supported");
    }
  }

  /**
   * Checks an assembly whose content is pinned.
   *
   * @param digest the MD5 of its bytes, or null if that is still to be found
   */
  public ObjectContent verify(
      ObjectAddress address,
      SymbolAssembly assembly,
      @Nullable FileDescription description,
      byte @Nullable [] digest)
      throws IOException {
    long length = assembly.layout.transferLength();
    Compression compression = description == null ? null : compression(assembly, description);
    ObjectContent content = new ObjectContent(address, assembly.content, length, compression);
    if (description == null) {
      return content;
    }
    byte[] promised = promisedDigest(description.digest());
    boolean matches =
        promised == null || Arrays.equals(promised, digest == null ? rawDigest(assembly) : digest);
    long contentLength = description.contentLength;
    if (compression != null) {
      // Some senders give the digest of the decoded bytes, or the length of the encoded ones.
      inflate(content, contentLength == length ? -1 : contentLength, !matches);
      matches = matches || Arrays.equals(promised, md5.digest());
    }
    if (!matches) {
      throw new RefusedException(
          FluteFinding.DIGEST, Loss.CORRUPT, "it does not match its Content-MD5");
    }
    checkLengths(content, length, description, promised != null);
    return content;
  }

  /**
   * Checks an assembly as {@link #verify} does, but passes one that is whole and will not inflate.
   */
  public ObjectContent asSent(
      ObjectAddress address, SymbolAssembly assembly, @Nullable FileDescription description)
      throws IOException {
    try {
      verify(address, assembly, description, null);
    } catch (RefusedException e) {
      if (!e.code.equals(FluteFinding.ENCODING)
          || (description != null && description.hasDigest())) {
        throw e;
      }
      findings.report(e.code, address.toString(), e.detail());
    }
    return new ObjectContent(address, assembly.content, assembly.layout.transferLength(), null);
  }

  /** A wrong length is only a finding if the digest or the Transfer-Length holds. */
  private void checkLengths(
      ObjectContent content, long sent, FileDescription description, boolean intact)
      throws RefusedException {
    long transferLength = description.statedTransferLength;
    long contentLength = description.contentLength;
    String detail;
    if (transferLength >= 0 && transferLength != sent) {
      detail = sent + " bytes were sent, but its Transfer-Length is " + transferLength;
    } else if (contentLength >= 0 && contentLength != sent && contentLength != content.length()) {
      detail = "it has " + content.length() + " bytes, but its Content-Length is " + contentLength;
    } else {
      return;
    }
    if (!intact && transferLength != sent) {
      throw new RefusedException(FluteFinding.LENGTH, Loss.CORRUPT, detail);
    }
    findings.report(FluteFinding.LENGTH, content.address().toString(), detail);
  }

  /** HTTP's "deflate" has a zlib wrapping, but senders also use the name for none. */
  private @Nullable Compression compression(SymbolAssembly assembly, FileDescription description)
      throws IOException {
    checkEncoding(description);
    String encoding = description.encoding();
    if (encoding == null || assembly.layout.transferLength() == 0) {
      return null;
    }
    if (encoding.endsWith("gzip")) {
      return Compression.GZIP;
    }
    assembly.content.read(0, chunk, 0, 2);
    int header = (chunk[0] & 0xFF) << 8 | (chunk[1] & 0xFF);
    return (header & 0x8F00) == 0x0800 && header % 31 == 0 ? Compression.ZLIB : Compression.DEFLATE;
  }

  public static byte @Nullable [] promisedDigest(@Nullable String text) {
    if (text == null) {
      return null;
    }
    if (text.length() == 32 && text.matches("\\p{XDigit}+")) {
      // Hexadecimal is against RFC 1864, but cannot be mistaken.
      return Arrays.copyOfRange(new BigInteger("01" + text, 16).toByteArray(), 1, 17);
    }
    try {
      return Base64.getDecoder().decode(text);
    } catch (IllegalArgumentException e) {
      // xs:base64Binary may hold white space. Anything else then matches no content.
      String bare = text.replaceAll("[^A-Za-z0-9+/]", "");
      return bare.length() == 22 ? Base64.getDecoder().decode(bare) : new byte[0];
    }
  }

  private byte[] rawDigest(SymbolAssembly assembly) throws IOException {
    RunningDigest running = assembly.digest();
    md5.reset();
    MessageDigest digest = running == null ? md5 : running.md5;
    long length = assembly.layout.transferLength();
    if (!assembly.content.isSpooled()) {
      assembly.content.digestPages(digest, length);
      return digest.digest();
    }
    for (long at = running == null ? 0 : running.digested; at < length; at += chunk.length) {
      int count = (int) Math.min(chunk.length, length - at);
      assembly.content.read(at, chunk, 0, count);
      digest.update(chunk, 0, count);
    }
    return digest.digest();
  }

  /** One object is lent at a time, so the next takes the memory of the last. */
  private byte[] roomFor(long length) {
    byte[] room = spare.get();
    if (room == null || room.length < length) {
      room = new byte[(int) Math.min(length + length / 8, Compression.KEPT_BYTES)];
      spare = new WeakReference<>(room);
    }
    return room;
  }

  /**
   * Inflates it, to learn that it can be done and how long the result is. That is kept if it is
   * small.
   */
  private void inflate(ObjectContent content, long declared, boolean digesting) throws IOException {
    long limit = Math.min(limits.objectBytes(), declared < 0 ? limits.inflatedBytes() : declared);
    long length = 0;
    md5.reset();
    try (InputStream in = content.open()) {
      byte[] kept =
          roomFor(declared > Compression.KEPT_BYTES ? 0 : Math.min(limit, Compression.KEPT_BYTES));
      while (length <= limit) {
        boolean fits = length < kept.length;
        byte[] into = fits ? kept : chunk;
        int at = fits ? (int) length : 0;
        int read = in.read(into, at, into.length - at);
        if (read < 0) {
          break;
        } else if (digesting) {
          md5.update(into, at, read);
        }
        length += read;
      }
      if (length <= kept.length) {
        content.keepInflated(kept);
      }
    } catch (MalformedException e) {
      throw new RefusedException(
          FluteFinding.ENCODING, Loss.CORRUPT, String.valueOf(e.getMessage()));
    }
    if (length > limit) {
      throw limit == declared
          ? new RefusedException(
              FluteFinding.LENGTH, Loss.CORRUPT, "it inflates past its Content-Length of " + limit)
          : new RefusedException(
              FluteFinding.INFLATION,
              Loss.REFUSED,
              "it inflates past the limit of " + limit + " bytes");
    }
    content.setLength(length);
  }
}
