package org.airguide.base.lct;

import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;

/** The names in an FDT Instance (RFC 6726 3.4.2), and the numbers of its encodings (3.4.3). */
public final class FdtSchema {
  public static final String INSTANCE = "FDT-Instance";
  public static final String FILE = "File";
  public static final String EXPIRES = "Expires";
  public static final String TOI = "TOI";
  public static final String LOCATION = "Content-Location";
  public static final String TYPE = "Content-Type";
  public static final String CONTENT_LENGTH = "Content-Length";
  public static final String TRANSFER_LENGTH = "Transfer-Length";
  public static final String ENCODING = "Content-Encoding";
  public static final String MD5 = "Content-MD5";
  public static final String FEC_ID = "FEC-OTI-FEC-Encoding-ID";
  public static final String SYMBOL_LENGTH = "FEC-OTI-Encoding-Symbol-Length";

  /** The widest TOI. */
  public static final int TOI_BITS = 112;

  private FdtSchema() {}

  /** The compression that a CENC value other than 0 stands for. */
  public static Compression compression(int cenc) throws MalformedException {
    switch (cenc) {
      case 1:
        return Compression.ZLIB;
      case 2:
        return Compression.DEFLATE;
      case 3:
        return Compression.GZIP;
      default:
        throw new MalformedException("content encoding " + cenc + " is unknown");
    }
  }
}
