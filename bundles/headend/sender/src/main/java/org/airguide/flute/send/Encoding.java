package org.airguide.flute.send;

import org.airguide.base.bytes.Compression;

/** How a file or a file table is compressed for sending. */
public enum Encoding {
  NONE(0, ""),
  /** RFC 1950, which a Content-Encoding calls {@code deflate} (RFC 2616 3.5). */
  ZLIB(1, "deflate"),
  /** RFC 1951 with no wrapping. File tables have a number for it; files have only ZLIB's name. */
  DEFLATE(2, "deflate"),
  GZIP(3, "gzip");

  final int cenc;
  final String token;

  Encoding(int cenc, String token) {
    this.cenc = cenc;
    this.token = token;
  }

  byte[] apply(byte[] plain) {
    return this == NONE ? plain : Compression.valueOf(name()).compress(plain);
  }
}
