package org.airguide.base.port;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.airguide.api.inspect.TreeSink;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.mime.MimePart;
import org.airguide.base.mime.Multipart;
import org.airguide.base.text.Sdp;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;

/** Shows documents as trees. */
public final class DocumentTrees {
  private DocumentTrees() {}

  /** Opens a node, whose attributes are given as names and values in turn. */
  public static void open(TreeSink out, String name, Object... pairs) throws IOException {
    Map<String, String> attributes = new LinkedHashMap<>();
    for (int i = 0; i < pairs.length; i += 2) {
      attributes.put(pairs[i].toString(), pairs[i + 1].toString());
    }
    out.open(name, attributes, "");
  }

  /** Shows a node that has only attributes. */
  public static void leaf(TreeSink out, String name, Object... pairs) throws IOException {
    open(out, name, pairs);
    out.close();
  }

  public static void xml(TreeSink out, XmlElement element) throws IOException {
    out.open(element.name(), element.localAttributes(), element.text().trim());
    for (XmlElement child : element.children()) {
      xml(out, child);
    }
    out.close();
  }

  /** Shows XML as a tree, and an SDP by its lines. Of anything else it shows nothing. */
  public static void content(TreeSink out, byte[] bytes) throws IOException {
    String text = new String(bytes, UTF_8);
    if (XmlReader.startsLikeXml(bytes)) {
      xml(out, new XmlReader().document(bytes));
    } else if (Sdp.startsLikeSdp(text)) {
      open(out, "SDP");
      for (String line : text.trim().split("\\s*[\r\n]\\s*", -1)) {
        boolean typed = line.indexOf('=') == 1;
        out.open(
            typed ? line.substring(0, 1) : "?",
            Collections.emptyMap(),
            line.substring(typed ? 2 : 0));
        out.close();
      }
      out.close();
    }
  }

  /** Shows each part with its content. One that cannot be read says why, and costs no other. */
  public static void parts(TreeSink out, Multipart multipart) throws IOException {
    if (multipart.isSigned()) {
      leaf(out, "Signature", "verified", false);
    }
    for (MimePart part : multipart.parts()) {
      byte[] bytes = part.bytes();
      open(
          out,
          "Part",
          "type",
          part.headers().mediaType(),
          "location",
          part.location(),
          "bytes",
          bytes.length);
      try {
        content(out, bytes);
      } catch (MalformedException e) {
        leaf(out, "Malformed", "cause", String.valueOf(e.getMessage()));
      }
      out.close();
    }
  }
}
