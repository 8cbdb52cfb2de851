package org.airguide.cli.analysis;

import jakarta.json.Json;
import jakarta.json.JsonException;
import jakarta.json.stream.JsonGenerator;
import jakarta.json.stream.JsonGeneratorFactory;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Map;
import java.util.function.Supplier;
import org.airguide.api.inspect.TreeSink;
import org.airguide.api.model.Element;
import org.airguide.base.text.UntrustedText;

/** Prints a tree as it is read, indented or as JSON. */
public abstract class TreePrinter implements TreeSink {
  static final TreePrinter NOWHERE =
      new TreePrinter() {
        @Override
        public void open(String name, Map<String, String> attributes, String text) {}

        @Override
        public void close() {}
      };

  public final void add(Element element) throws IOException {
    open(element.name(), element.attributes(), element.text().trim());
    for (Element child : element.children()) {
      add(child);
    }
    close();
  }

  /** An indenting generator, whose text ends its line. */
  public static JsonGenerator generator(Writer out) {
    return Json.createGeneratorFactory(
            Collections.singletonMap(JsonGenerator.PRETTY_PRINTING, true))
        .createGenerator(forTerminal(out, "\n"));
  }

  /** Gives generators that each write one value, with no white space. */
  public static Supplier<JsonGenerator> compactGenerators(Writer out) {
    JsonGeneratorFactory factory = Json.createGeneratorFactory(Collections.emptyMap());
    Writer safe = forTerminal(out, "");
    return () -> factory.createGenerator(safe);
  }

  /** JSON itself leaves the controls above U+001F unescaped. Closing only writes the ending. */
  private static Writer forTerminal(Writer out, String ending) {
    return new Writer() {
      @Override
      public void write(char[] text, int offset, int length) throws IOException {
        int done = offset;
        for (int i = offset; i < offset + length; i++) {
          if (text[i] >= 0x7F && UntrustedText.steersTerminal(text[i])) {
            out.write(text, done, i - done);
            out.write(UntrustedText.forTerminal(String.valueOf(text[i])));
            done = i + 1;
          }
        }
        out.write(text, done, offset + length - done);
      }

      @Override
      public void flush() {}

      @Override
      public void close() throws IOException {
        out.write(ending);
      }
    };
  }

  /** A generator wraps the failures of its output. */
  public static IOException cause(JsonException failure) {
    return failure.getCause() instanceof IOException
        ? (IOException) failure.getCause()
        : new IOException(failure);
  }

  static TreePrinter indented(Writer out) {
    return new TreePrinter() {
      private String indent = "";

      @Override
      public void open(String name, Map<String, String> attributes, String text)
          throws IOException {
        StringBuilder line = new StringBuilder(name);
        attributes.forEach(
            (key, value) -> line.append(' ').append(key).append("=\"").append(value).append('"'));
        out.write(
            indent
                + UntrustedText.forTerminal(
                    line + (text.isEmpty() ? "" : ": " + UntrustedText.collapse(text)))
                + "\n");
        indent += "  ";
      }

      @Override
      public void close() {
        indent = indent.substring(2);
      }
    };
  }

  /** Writes each element as an object, into the array that the generator has open. */
  public static TreePrinter json(JsonGenerator json) {
    return new TreePrinter() {
      private final Deque<Boolean> hasChildren = new ArrayDeque<>();

      @Override
      public void open(String name, Map<String, String> attributes, String text) {
        if (!hasChildren.isEmpty()) {
          if (!hasChildren.pop()) {
            json.writeStartArray("children");
          }
          hasChildren.push(true);
        }
        hasChildren.push(false);
        json.writeStartObject().write("element", name);
        if (!attributes.isEmpty()) {
          json.writeStartObject("attributes");
          attributes.forEach(json::write);
          json.writeEnd();
        }
        if (!text.isEmpty()) {
          json.write("text", text);
        }
      }

      @Override
      public void close() {

        if (hasChildren.pop()) {
          json.writeEnd();
        }
        json.writeEnd();
      }
    };
  }
}
