package org.airguide.ipdc.model;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlWriter;

/**
 * What fragments take from their init container: namespace prefixes (TS 102 471 6.2.2), and
 * ESGMain's language, aliases and terms (5.2.2). It is written into each, so that a stored fragment
 * stands alone.
 */
public final class EsgVocabulary {
  public static final EsgVocabulary NONE = new EsgVocabulary(Collections.emptyMap());

  static final String DEFAULT_LANGUAGE = "en";

  private static final int MAX_TEXT = 256;
  private static final Pattern PREFIX = Pattern.compile("(?!xml)([A-Za-z_][\\w.-]{0,63})?");

  private final Map<String, String> prefixes = new TreeMap<>();
  private final String[] prefixNames;
  private final Map<String, String> aliases = new TreeMap<>();
  private final Map<String, List<XmlElement>> names = new TreeMap<>();
  private String language = DEFAULT_LANGUAGE;

  public EsgVocabulary(Map<String, String> declared) {
    declared.forEach(
        (prefix, uri) -> {
          if (PREFIX.matcher(prefix).matches() && !uri.isEmpty() && uri.length() <= MAX_TEXT) {
            prefixes.put(prefix, new String(XmlWriter.escape(uri).getBytes(UTF_8), ISO_8859_1));
          }
        });
    prefixNames = prefixes.keySet().stream().filter(name -> !name.isEmpty()).toArray(String[]::new);
  }

  /** Takes in an ESGMain. It is for a vocabulary that is not yet in use. */
  public void learn(XmlElement main) {
    language =
        main.attribute(XmlElement.LANG).filter(tag -> tag.length() <= 35).orElse(DEFAULT_LANGUAGE);
    for (XmlElement table : main.children("ClassificationSchemeTable")) {
      for (XmlElement alias : table.children("CSAlias")) {
        alias
            .attribute("href")
            .filter(uri -> uri.length() <= MAX_TEXT)
            .ifPresent(uri -> aliases.put(alias.attribute("alias").orElse("").trim(), uri.trim()));
      }
      for (XmlElement scheme : table.children("ClassificationScheme")) {
        scheme
            .attribute("uri")
            .filter(uri -> uri.length() <= MAX_TEXT)
            .ifPresent(uri -> learnTerms(uri.trim(), scheme));
      }
    }
  }

  /** Differs where another vocabulary would give other fragments. */
  public int fingerprint() {
    return (int) KeyHash.of(prefixes + " " + aliases + " " + names + " " + language);
  }

  /** Declares on a fragment's root the prefixes that it uses and leaves undeclared there. */
  public byte[] declare(byte[] xml) {
    if (prefixes.isEmpty() || xml.length < 2) {
      return xml;
    }
    boolean wide = xml[0] == 0 || xml[1] == 0 || (xml[0] & 0xFE) == 0xFE;
    // Latin-1 leaves every byte as it is, whichever encoding of eight bits the fragment has.
    String text =
        new String(
            wide ? new String(xml, xml[1] == 0 ? UTF_16LE : UTF_16).getBytes(UTF_8) : xml,
            ISO_8859_1);
    int name = rootNameEnd(text);
    int end = tagEnd(text, name);
    Set<String> used = new TreeSet<>();
    if (prefixes.containsKey("")) {
      used.add("");
    }
    for (int colon = text.indexOf(':'); colon > 0; colon = text.indexOf(':', colon + 1)) {
      for (String prefix : prefixNames) {
        if (text.startsWith(prefix, colon - prefix.length())) {
          used.add(prefix);
        }
      }
    }
    StringBuilder added = new StringBuilder();
    for (String prefix : used) {
      String attribute = prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix;
      if (!hasAttribute(text, name, end, attribute)) {
        added.append(' ').append(attribute).append("=\"").append(prefixes.get(prefix)).append('"');
      }
    }
    return added.length() == 0
        ? xml
        : (text.substring(0, name) + added + text.substring(name)).getBytes(ISO_8859_1);
  }

  /** The fragment with its language, whole hrefs and the names of its terms, if it lacks any. */
  public Optional<XmlElement> complete(XmlElement root) {
    if (aliases.isEmpty() && names.isEmpty() && language.equals(DEFAULT_LANGUAGE)) {
      return Optional.empty();
    }
    XmlElement whole = withTerms(root);
    if (!language.equals(DEFAULT_LANGUAGE) && !root.attribute(XmlElement.LANG).isPresent()) {
      whole = whole.withAttribute(XmlElement.LANG, language);
    }
    return whole.equals(root) ? Optional.empty() : Optional.of(whole);
  }

  private XmlElement withTerms(XmlElement element) {
    XmlElement whole =
        element.withChildren(
            element.children().stream().map(this::withTerms).collect(Collectors.toList()));
    String href = element.attribute("href").orElse("").trim();
    String[] parts = href.split(":", -1);
    if (parts.length == 3 && parts[0].isEmpty() && aliases.containsKey(parts[1])) {
      href = aliases.get(parts[1]) + ":" + parts[2];
      whole = whole.withAttribute("href", href);
    }
    List<XmlElement> known = names.get(href.replace('#', ':'));
    return known == null || element.child("Name").isPresent()
        ? whole
        : whole.plus(known.toArray(new XmlElement[0]));
  }

  private void learnTerms(String scheme, XmlElement parent) {
    for (XmlElement term : parent.children("Term")) {
      names.put(
          scheme + ":" + term.attribute("termID").orElse("").trim(),
          term.children("Name").stream()
              .limit(4)
              .map(
                  name ->
                      XmlElement.of(name.namespace(), "Name")
                          .withText(UntrustedText.excerpt(name.text()))
                          .withAttribute(
                              XmlElement.LANG,
                              UntrustedText.excerpt(
                                  name.attribute(XmlElement.LANG).orElse(language))))
              .collect(Collectors.toList()));
      learnTerms(scheme, term);
    }
  }

  private static int rootNameEnd(String text) {
    int at = text.indexOf('<');
    while (at >= 0 && (text.startsWith("<?", at) || text.startsWith("<!", at))) {
      int end = text.indexOf(text.startsWith("<!--", at) ? "-->" : ">", at);
      at = end < 0 ? -1 : text.indexOf('<', end);
    }
    at = Math.max(at, 0);
    while (at < text.length() && " \t\r\n/>".indexOf(text.charAt(at)) < 0) {
      at++;
    }
    return at;
  }

  private static boolean hasAttribute(String text, int from, int to, String attribute) {
    for (int at = text.indexOf('=', from); at >= 0 && at < to; at = text.indexOf('=', at + 1)) {
      int start = at - attribute.length();
      while (start > from && text.charAt(start + attribute.length() - 1) <= ' ') {
        start--;
      }
      if (start > from && text.startsWith(attribute, start) && text.charAt(start - 1) <= ' ') {
        return true;
      }
    }
    return false;
  }

  private static int tagEnd(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) != '>') {
      char next = text.charAt(at);
      at = (next == '"' || next == '\'' ? Math.max(at, text.indexOf(next, at + 1)) : at) + 1;
    }
    return at;
  }
}
