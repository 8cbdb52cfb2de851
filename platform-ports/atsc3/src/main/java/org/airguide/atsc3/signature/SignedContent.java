package org.airguide.atsc3.signature;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlValues;

/** Bytes with their detached signature, and any certificates that came beside them. */
public final class SignedContent {
  private static final Pattern START = Pattern.compile("<((?:\\w{1,32}:)?ToBeSignedData)[\\s>]");

  final byte[] bytes;
  public final byte[] signature;
  final List<byte[]> certificates = new ArrayList<>();

  /** Whether it is text, whose line ends may have been changed since it was signed. */
  private final boolean isText;

  public SignedContent(byte[] bytes, byte[] signature, boolean isText) {
    this.bytes = bytes;
    this.signature = signature;
    this.isText = isText;
  }

  /** Reads a CertificationData table, which signs its ToBeSignedData element, tags included. */
  static SignedContent ofCertificationData(byte[] document) throws MalformedException {
    LenientElement root = new LenientElement(new XmlReader().document(document));
    String text = new String(document, ISO_8859_1);
    Matcher start = START.matcher(text);
    int endTag = start.find() ? text.indexOf("</" + start.group(1), start.end()) : -1;
    if (!root.is("CertificationData") || endTag < 0) {
      throw new MalformedException("it is no CertificationData with ToBeSignedData");
    }
    SignedContent table =
        new SignedContent(
            text.substring(start.start(), text.indexOf('>', endTag) + 1).getBytes(ISO_8859_1),
            decode(root.part("CMSSignedData")),
            true);
    table.certificates.addAll(
        root.part("ToBeSignedData").within("Certificates").stream()
            .map(SignedContent::decode)
            .collect(toList()));
    return table;
  }

  /** As it came, and for text with the canonical line ends too (RFC 8551 3.1.1). */
  List<byte[]> forms() {
    List<byte[]> forms = new ArrayList<>();
    forms.add(bytes);
    if (isText) {
      forms.add(new String(bytes, ISO_8859_1).replaceAll("\r?\n", "\r\n").getBytes(ISO_8859_1));
    }
    return forms;
  }

  /** Bad base64 gives nothing, which is then refused as a certificate or a signature. */
  private static byte[] decode(LenientElement element) {
    return XmlValues.base64(element.text()).orElse(new byte[0]);
  }
}
