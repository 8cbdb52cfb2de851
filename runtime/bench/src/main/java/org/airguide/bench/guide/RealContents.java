package org.airguide.bench.guide;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.base.xml.XmlElement;
import org.airguide.base.xml.XmlReader;
import org.airguide.bench.Processes;

/**
 * Gives each invented Content the body of a real one. They take turns, so none comes twice within
 * the reach of deflate.
 */
final class RealContents implements UnaryOperator<XmlElement> {
  static final Path DATA = Processes.root().resolveSibling("shared/data/oma");

  private final List<XmlElement> contents;
  private int turn;

  RealContents() throws IOException {
    XmlReader xml = new XmlReader();
    Map<String, XmlElement> byId = new LinkedHashMap<>();
    try (Stream<Path> files = Files.walk(DATA.resolve("sets"))) {
      for (Path unit :
          files
              .filter(file -> file.toFile().getName().startsWith("sgdu_"))
              .sorted()
              .collect(Collectors.toList())) {
        Floor.forEachDocument(
            unit.toFile(),
            (bytes, offset, length) -> {
              XmlElement root = xml.document(Arrays.copyOfRange(bytes, offset, offset + length));
              if (root.name().equals("Content")) {
                byId.put(root.attribute("id").orElse(""), root);
              }
            });
      }
    }
    contents = new ArrayList<>(byId.values());
  }

  @Override
  public XmlElement apply(XmlElement invented) {
    List<XmlElement> parts = new ArrayList<>(invented.children("ServiceReference"));
    XmlElement real = contents.get(turn++ % contents.size());
    real.children().stream().filter(part -> !part.name().endsWith("Reference")).forEach(parts::add);
    return real.withAttributes(invented.attributes()).withChildren(parts);
  }
}
