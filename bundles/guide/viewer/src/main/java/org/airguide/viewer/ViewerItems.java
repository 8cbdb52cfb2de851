package org.airguide.viewer;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.airguide.api.finding.Findings;
import org.airguide.base.io.IoFunction;
import org.airguide.base.text.UntrustedText;
import org.airguide.store.message.MessageTable;
import org.airguide.store.part.FieldReader;
import org.airguide.store.part.FieldWriter;

/** The viewers' items in the message store. Each starts with its format version. */
final class ViewerItems {
  private static final int VERSION = 1;

  private final MessageTable table;
  private final Findings findings;

  ViewerItems(MessageTable table, Findings findings) {
    this.table = table;
    this.findings = findings;
  }

  /** Gives one value if the item is absent, and another, with a finding, if it cannot be read. */
  <T> T read(
      String name,
      IoFunction<FieldReader, T> reader,
      T absent,
      Function<IOException, T> unreadable) {
    try {
      Optional<byte[]> bytes = table.get(name);
      if (!bytes.isPresent()) {
        return absent;
      }
      FieldReader in = new FieldReader(bytes.get(), 0);
      int version = in.u8();
      if (version != VERSION) {
        throw new IOException("it has format version " + version);
      }
      return reader.apply(in);
    } catch (IOException e) {
      findings.report(ViewerFinding.UNREADABLE, name, "it cannot be read: " + e.getMessage());
      return unreadable.apply(e);
    }
  }

  void write(String name, Consumer<FieldWriter> writer) throws IOException {
    FieldWriter out = new FieldWriter().u8(VERSION);
    writer.accept(out);
    table.put(name, "", out.toByteArray());
  }

  /** The names that start so, without that start. */
  List<String> names(String prefix) {
    try {
      return table.items().stream()
          .filter(item -> item.name.startsWith(prefix))
          .map(item -> item.name.substring(prefix.length()))
          .collect(Collectors.toList());
    } catch (IOException e) {
      findings.report(
          ViewerFinding.UNREADABLE, "the profiles", "they cannot be read: " + e.getMessage());
      return Collections.emptyList();
    }
  }

  void removeAll(String prefix) throws IOException {
    table.removeAll(prefix);
  }

  void remove(String name) throws IOException {
    table.remove(name);
  }

  /** Takes a text from a viewer, with its white space collapsed. */
  static String checked(String text, int longest, String what) {
    String plain = UntrustedText.collapse(text);
    if (plain.isEmpty()
        || plain.length() > longest
        || plain.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          what + " must have 1 to " + longest + " characters, and no control codes");
    }
    return plain;
  }
}
