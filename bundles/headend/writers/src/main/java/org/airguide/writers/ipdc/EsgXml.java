package org.airguide.writers.ipdc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.ipdc.model.EsgTypes;

/** Builds the ESG's XML. Names carry their prefixes, which {@link #bytes} declares on the root. */
final class EsgXml {
  private EsgXml() {}

  static Map<String, String> prefixes() {
    Map<String, String> all = new LinkedHashMap<>();
    all.put("esg2", "urn:dvb:ipdc:esg:2008");
    all.put("bs2", "urn:dvb:ipdc:esgbs:2008");
    all.put("tva", "urn:tva:metadata:2005");
    all.put("mpeg7", "urn:mpeg:mpeg7:schema:2001");
    all.put("xsi", "http://www.w3.org/2001/XMLSchema-instance");
    all.put("ag", EsgTypes.OWN_NAMESPACE);
    return all;
  }

  /** An element, with its attributes' names and values in turn. */
  static XmlElement element(String name, Object... attributes) {
    Map<String, String> all = new LinkedHashMap<>();
    for (int i = 0; i < attributes.length; i += 2) {
      all.put(attributes[i].toString(), attributes[i + 1].toString());
    }
    return XmlElement.of("", name).withAttributes(all);
  }

  static XmlElement leaf(String name, Object text) {
    return element(name).withText(text.toString());
  }

  static XmlElement typed(String name, String type) {
    return element(name, "xsi:type", type);
  }

  static XmlElement reference(String name, String id) {
    return element(name, "IDRef", id);
  }

  /** The words of an OMA element, which ATSC puts in an attribute. */
  static String wordsOf(LenientElement source) {
    return UntrustedText.collapse(
        source.attribute("text").filter(text -> !text.isEmpty()).orElse(source.text()));
  }

  /** An unlabelled text stays so, where the ESG would take it for English. */
  static List<XmlElement> texts(String name, List<LenientElement> sources) {
    return sources.stream()
        .filter(source -> !wordsOf(source).isEmpty())
        .map(
            source ->
                element(name, "xml:lang", source.attribute("lang").orElse(""))
                    .withText(wordsOf(source)))
        .collect(Collectors.toList());
  }

  static XmlElement declared(XmlElement root, String namespace) {
    String text = root.toString();
    XmlElement whole = root.withAttribute("xmlns", namespace);
    for (Map.Entry<String, String> prefix : prefixes().entrySet()) {
      if (text.contains(prefix.getKey() + ":")) {
        whole = whole.withAttribute("xmlns:" + prefix.getKey(), prefix.getValue());
      }
    }
    return whole;
  }

  static byte[] bytes(XmlElement root, String namespace) {
    return declared(root, namespace).toString().getBytes(UTF_8);
  }
}
