package org.airguide.base.xml;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.text.UntrustedText;
import org.kxml2.io.KXmlParser;
import org.xmlpull.v1.XmlPullParser;
import org.xmlpull.v1.XmlPullParserException;

/**
 * Streams a document's elements. Any fault in it is a {@link MalformedException} with a line
 * number. No entity is expanded or fetched. One instance reads one document after another, on one
 * thread.
 *
 * <pre>{@code
 * xml.open(in);
 * for (int root = xml.depth(); xml.nextChild(root); ) {
 *   use(xml.element());
 * }
 * xml.end();
 * }</pre>
 */
public final class XmlReader {
  /** The deepest nesting accepted. */
  public static final int MAX_DEPTH = 64;

  /** The most elements and attributes that {@link #element} holds at once. */
  public static final int MAX_NODES = 50_000;

  private static final String XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace";

  private final KXmlParser parser = new KXmlParser();
  private final XmlGuard guard = new XmlGuard();
  private int event;
  private String[] attributes = new String[0];
  private int nodes;
  private long characters;

  /** Whether bytes start as an XML document does, in UTF-8 or UTF-16. */
  public static boolean startsLikeXml(byte[] head) {
    int at = 0;
    if (head.length >= 3 && head[0] == (byte) 0xEF && head[1] == (byte) 0xBB) {
      at = 3;
    } else if (head.length >= 2 && (head[0] & 0xFE) == 0xFE && (head[1] & 0xFE) == 0xFE) {
      at = 2;
    } else if (head.length >= 4 && head[0] == 0 && head[2] == 0) {
      return head[1] == '<' && head[3] != 0;
    } else if (head.length == 0 || head[0] == 0) {
      return false;
    }
    while (at < head.length && "\0 \t\r\n".indexOf(head[at]) >= 0) {
      at++;
    }
    return at < head.length && head[at] == '<';
  }

  /** The local name of a document's root, or empty if it does not start as XML does. */
  public static String rootOf(byte[] bytes) {
    try {
      XmlReader xml = new XmlReader();
      xml.open(new ByteArrayInputStream(startsLikeXml(bytes) ? bytes : new byte[0]));
      return xml.name();
    } catch (IOException notXml) {
      return "";
    }
  }

  /** Reads a whole document into a tree. */
  public XmlElement document(byte[] bytes) throws MalformedException {
    try {
      open(new ByteArrayInputStream(bytes));
      XmlElement root = element();
      end();
      return root;
    } catch (MalformedException e) {
      throw e;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Starts a document, and stops on its root. The caller closes the stream. */
  public void open(InputStream in) throws IOException {
    open(in, 1);
  }

  /** Starts a piece of a larger document. */
  public void open(InputStream in, int firstLine) throws IOException {
    guard.open(in, firstLine);
    try {
      parser.setFeature(XmlPullParser.FEATURE_PROCESS_NAMESPACES, true);
      parser.setInput(guard);
    } catch (XmlPullParserException e) {
      throw new IllegalStateException(e);
    }
    if (nextOutsideRoot() != XmlPullParser.START_TAG) {
      throw new MalformedException("the document is empty");
    }
  }

  /** The current element's local name. */
  public String name() {
    return parser.getName();
  }

  public String namespace() {
    return parser.getNamespace();
  }

  /** The current element's depth. The root's is 1. */
  public int depth() {
    return parser.getDepth();
  }

  /** The current element with its attributes, but without text or children. */
  public XmlElement tag() {
    return new XmlElement(namespace(), name(), attributes, "", Collections.emptyList());
  }

  /**
   * Moves to the next child of the open element at a depth, past whatever is unread.
   *
   * @return false when that element has ended
   */
  public boolean nextChild(int parentDepth) throws IOException {
    while (event != XmlPullParser.END_TAG || depth() > parentDepth) {
      if (nextInsideRoot() == XmlPullParser.START_TAG && depth() == parentDepth + 1) {
        return true;
      }
    }
    return false;
  }

  /** Reads the current element to its end, as a tree. */
  public XmlElement element() throws IOException {
    nodes = 0;
    characters = 0;
    return tree();
  }

  /** Reads whatever is left, and checks that the document is whole. */
  public void end() throws IOException {
    while (event != XmlPullParser.END_TAG || depth() > 1) {
      nextInsideRoot();
    }
    if (nextOutsideRoot() != XmlPullParser.END_DOCUMENT) {
      throw malformed("a second root element");
    }
  }

  /** The line on which the last tag ended. */
  public int line() {
    return guard.line();
  }

  /** How many ampersands of this document began no reference, and were read as text. */
  public int repairs() {
    return guard.repairs();
  }

  private XmlElement tree() throws IOException {
    String[] own = attributes;
    nodes += 1 + own.length / 2;
    if (nodes > MAX_NODES) {
      throw malformed("past the limit of " + MAX_NODES + " elements and attributes");
    }
    characters += name().length();
    for (String part : own) {
      characters += part.length();
    }
    // Most elements have one piece of text and no children, or the reverse.
    String first = "";
    StringBuilder text = null;
    List<XmlElement> children = Collections.emptyList();
    while (characters <= 2 * XmlGuard.MAX_RUN) {
      int next = nextInsideRoot();
      if (next == XmlPullParser.END_TAG) {
        String all = text == null ? first : text.toString();
        boolean layout = !children.isEmpty() && all.trim().isEmpty();
        return new XmlElement(namespace(), name(), own, layout ? "" : all, children);
      } else if (next == XmlPullParser.START_TAG) {
        children = children.isEmpty() ? new ArrayList<>(4) : children;
        children.add(tree());
      } else {
        String piece = parser.getText();
        characters += piece.length();
        if (first.isEmpty()) {
          first = piece;
        } else {
          text = (text == null ? new StringBuilder(first) : text).append(piece);
        }
      }
    }
    throw malformed("an element is past the limit of " + 2 * XmlGuard.MAX_RUN + " characters");
  }

  private int nextOutsideRoot() throws IOException {
    while (advance() == XmlPullParser.TEXT) {
      if (!parser.getText().trim().isEmpty()) {
        throw malformed("text outside the root element");
      }
    }
    return event;
  }

  private int nextInsideRoot() throws IOException {
    if (advance() == XmlPullParser.END_DOCUMENT) {
      throw malformed("the document is cut short");
    }
    return event;
  }

  private int advance() throws IOException {
    try {
      event = parser.next();
    } catch (MalformedException | XmlPullParserException | RuntimeException e) {
      // kXML2 throws unchecked exceptions too, and quotes its position after the cause.
      String cause =
          String.valueOf(e.getMessage()).replaceFirst("(?s) ?(\\(position:| in org\\.kxml2).*", "");
      throw malformed(
          cause.equals("Unexpected EOF")
              ? "the document is cut short"
              : UntrustedText.excerpt(cause));
    }
    if (event == XmlPullParser.START_TAG) {
      if (depth() > MAX_DEPTH) {
        throw malformed("past the limit of " + MAX_DEPTH + " nested elements");
      }
      attributes = readAttributes();
    }
    return event;
  }

  private String[] readAttributes() throws MalformedException {
    String[] pairs = new String[2 * parser.getAttributeCount()];
    for (int i = 0; i < pairs.length / 2; i++) {
      String namespace = parser.getAttributeNamespace(i);
      String name = parser.getAttributeName(i);
      boolean isLang = name.equals("lang") && namespace.equals(XML_NAMESPACE);
      pairs[2 * i] =
          namespace.isEmpty() ? name : isLang ? XmlElement.LANG : "{" + namespace + "}" + name;
      pairs[2 * i + 1] = parser.getAttributeValue(i);
      for (int earlier = 0; earlier < i; earlier++) {
        if (pairs[2 * earlier].equals(pairs[2 * i])) {
          throw malformed("the attribute " + UntrustedText.excerpt(name) + " is repeated");
        }
      }
    }
    return pairs;
  }

  private MalformedException malformed(String cause) {
    return new MalformedException("XML line " + guard.line() + ": " + cause);
  }
}
