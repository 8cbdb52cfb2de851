package org.airguide.headend.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.xml.XmlDecoder;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlGuard;
import org.airguide.base.xml.XmlReader;
import org.airguide.base.xml.XmlWriter;

/**
 * Reads a document that is a long list of entries, such as XMLTV. The text is cut before each start
 * tag of an entry, and each piece is parsed alone, so that a fault costs one entry or one
 * character.
 */
public final class XmlEntryReader {
  /** Hears of the root's children, and of faults, in their order. */
  public interface Listener {
    void root(String name) throws MalformedException;

    void entry(XmlElement element, int line);

    void repaired(String what, int line);

    /** An entry is left out. The cause names the line. */
    void lost(MalformedException cause);
  }

  private static final int MAX_PIECE = 4 * XmlGuard.MAX_RUN;
  private static final Pattern NAMESPACE =
      Pattern.compile("\\sxmlns(:[\\w.-]+)?\\s*=\\s*(\"[^\"<]*\"|'[^'<]*')");
  private static final Pattern REFERENCE =
      Pattern.compile("&#(?:0*([0-9]{1,7})|x0*([0-9a-fA-F]{1,6}));");

  private final String rootName;
  private final List<String> starts;
  private final Listener listener;
  private final XmlDecoder in = new XmlDecoder(true);
  private final XmlReader xml = new XmlReader();
  private final StringBuilder piece = new StringBuilder();
  private int firstLine = 1;
  private int line = 1;

  /** The root's start tag, once the piece that has it is read. */
  private String rootTag = "";

  /** Takes the name that the root should have, and those of the entries. */
  public XmlEntryReader(String rootName, List<String> entryNames, Listener listener) {
    this.rootName = rootName;
    this.starts = entryNames.stream().map(name -> "<" + name).collect(Collectors.toList());
    this.listener = listener;
  }

  /** Reads one document. It fails if that has no sound beginning, or is cut short. */
  public void read(InputStream source) throws IOException {
    in.open(source);
    String awaited = "";
    int markup = -1;
    for (int c = next(); c >= 0; c = next()) {
      if (markup >= 0 && (c <= ' ' || c == '>' || c == '/')) {
        cutIfEntry(markup);
        markup = -1;
      }
      piece.append((char) c);
      if (!awaited.isEmpty()) {
        awaited = c == '>' && endsWith(awaited) ? "" : awaited;
      } else if (c == '<') {
        markup = piece.length() - 1;
      } else if (markup >= 0 && (endsWith("<!--") || endsWith("<![CDATA["))) {
        awaited = c == '-' ? "-->" : "]]>";
        markup = -1;
      }
      if (piece.length() > MAX_PIECE) {
        throw new MalformedException(
            "XML line "
                + firstLine
                + ": an entry is past the limit of "
                + MAX_PIECE
                + " characters");
      }
    }
    // A file that is still being written must not pass for a shorter list.
    if (!rootTag.isEmpty() && piece.indexOf("</" + rootName) < 0) {
      throw new MalformedException("XML line " + line + ": the document is cut short");
    }
    parse(piece.toString(), "");
  }

  private boolean endsWith(String end) {
    int at = piece.length() - end.length();
    return at >= 0 && piece.charAt(at) == end.charAt(0) && piece.indexOf(end, at) == at;
  }

  private void cutIfEntry(int markup) throws IOException {
    for (String start : starts) {
      if (piece.length() - markup == start.length() && endsWith(start)) {
        String before = piece.substring(0, markup);
        // Without the space after it, an entry that lacks its end is blamed on its own last line.
        parse(rootTag.isEmpty() ? before : before.trim(), "</" + rootName + ">");
        firstLine += (int) before.chars().filter(c -> c == '\n').count();
        piece.delete(0, markup);
        return;
      }
    }
  }

  private void parse(String text, String closing) throws IOException {
    // The byte order mark outranks a declaration of the file's own encoding.
    byte[] bytes = ("\uFEFF" + rootTag + withSoundReferences(text) + closing).getBytes(UTF_8);
    xml.open(new ByteArrayInputStream(bytes), firstLine);
    boolean isHead = rootTag.isEmpty();
    if (isHead) {
      listener.root(xml.name());
      StringBuilder tag = new StringBuilder("<" + rootName);
      for (Matcher declared = NAMESPACE.matcher(text); declared.find(); ) {
        tag.append(declared.group().replace('\n', ' '));
      }
      rootTag = tag.append('>').toString();
    }
    try {
      while (xml.nextChild(1)) {
        int start = xml.line();
        listener.entry(xml.element(), start);
      }
      xml.end();
    } catch (MalformedException e) {
      if (isHead && closing.isEmpty()) {
        throw e;
      }
      listener.lost(e);
    }
    for (int i = 0; i < xml.repairs(); i++) {
      listener.repaired("an '&' that begins no XML reference is kept as text", firstLine);
    }
  }

  private String withSoundReferences(String text) {
    if (!text.contains("&#")) {
      return text;
    }
    StringBuffer sound = new StringBuffer();
    Matcher found = REFERENCE.matcher(text);
    while (found.find()) {
      String decimal = found.group(1);
      if (!XmlWriter.isXmlCharacter(
          decimal != null ? Integer.parseInt(decimal) : Integer.parseInt(found.group(2), 16))) {
        listener.repaired("a reference to no XML character is read as a space", firstLine);
        found.appendReplacement(sound, " ");
      }
    }
    return found.appendTail(sound).toString();
  }

  private int next() throws IOException {
    int c = in.next();
    if (c == XmlDecoder.BAD_BYTE) {
      listener.repaired("a byte that is not valid " + in.encoding() + " is read as U+FFFD", line);
      return 0xFFFD;
    } else if (c == 0xFFFE || (c >= 0 && c < ' ' && !XmlWriter.isXmlCharacter(c))) {
      listener.repaired("a control character is read as a space", line);
      return ' ';
    }
    line += c == '\n' ? 1 : 0;
    return c;
  }
}
