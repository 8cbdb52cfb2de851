package org.airguide.bench.guide;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.zip.GZIPInputStream;
import org.kxml2.io.KXmlParser;
import org.xmlpull.v1.XmlPullParser;
import org.xmlpull.v1.XmlPullParserException;

/**
 * The least that reading an OMA guide can cost: it inflates each object, and reads every XML event
 * with one kXML2 parser. It uses nothing of the product, which so cannot move its own yardstick.
 */
public final class Floor {
  /** Takes the XML documents of an object. */
  interface Documents {
    void take(byte[] bytes, int offset, int length) throws IOException;
  }

  private static final int HEADER = 9;
  private static final int ROW = 12;

  private Floor() {}

  /** Takes a folder of gzipped descriptors and units, and prints the number of events. */
  public static void main(String[] arguments) throws IOException {
    KXmlParser parser = new KXmlParser();
    long[] events = {0};
    Documents reader =
        new Documents() {
          @Override
          public void take(byte[] bytes, int offset, int length) throws IOException {
            try {
              parser.setFeature(XmlPullParser.FEATURE_PROCESS_NAMESPACES, true);
              parser.setInput(new StringReader(new String(bytes, offset, length, UTF_8)));
              while (parser.next() != XmlPullParser.END_DOCUMENT) {
                events[0]++;
              }
            } catch (XmlPullParserException e) {
              throw new IOException(e);
            }
          }
        };
    for (File file : new File(arguments[0]).listFiles()) {
      if (file.getName().startsWith("sgd")) {
        forEachDocument(file, reader);
      }
    }
    if (events[0] == 0) {
      throw new IOException(arguments[0] + " holds no descriptor and no unit");
    }
    System.out.println(events[0]);
  }

  /** A descriptor is one document, and a unit has one in each row (OMA BCAST SG, 5.4.1.3). */
  static void forEachDocument(File object, Documents documents) throws IOException {
    byte[] packed = Files.readAllBytes(object.toPath());
    byte[] bytes =
        new byte[ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN).getInt(packed.length - 4)];
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed), 1 << 16)) {
      new DataInputStream(in).readFully(bytes);
    }
    if (bytes[0] == '<') {
      documents.take(bytes, 0, bytes.length);
      return;
    }
    ByteBuffer unit = ByteBuffer.wrap(bytes);
    int count = unit.getInt(HEADER - 4) & 0xFFFFFF;
    int payload = HEADER + count * ROW;
    for (int i = 1; i <= count; i++) {
      int start = payload + unit.getInt(HEADER + i * ROW - 4);
      int end = i == count ? bytes.length : payload + unit.getInt(HEADER + (i + 1) * ROW - 4);
      if (bytes[start] == 0) {
        documents.take(bytes, start + 2, end - start - 2);
      }
    }
  }
}
