package org.airguide.base.lct;

import java.util.Locale;
import org.airguide.api.delivery.FileEntry;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlValues;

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

  /** A file's Content-Type in lower case and without parameters, or empty. */
  public static String typeOf(FileEntry entry) {
    return entry.contentType().orElse("").split(";", -1)[0].trim().toLowerCase(Locale.ROOT);
  }

  /** A file's attribute as an unsigned number, or 0 if it is absent or no number. */
  public static long number(FileEntry entry, String name) {
    return XmlValues.unsigned(entry.attribute(name).orElse("").trim()).orElse(0);
  }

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
