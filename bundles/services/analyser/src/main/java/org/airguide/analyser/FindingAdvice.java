package org.airguide.analyser;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Severity;
import org.airguide.base.bytes.BoundedStreams;

/** What to do about a finding, from {@code advice.txt}. */
public final class FindingAdvice {
  private final Map<String, String> texts = new HashMap<>();

  public FindingAdvice() {
    try (InputStream in = requireNonNull(FindingAdvice.class.getResourceAsStream("advice.txt"))) {
      for (String line : new String(BoundedStreams.readAll(in), UTF_8).split("\r?\n", -1)) {
        int colon = line.indexOf(": ");
        if (colon > 0 && !line.startsWith("#")) {
          for (String name : line.substring(0, colon).split(" ", -1)) {
            texts.put(name, line.substring(colon + 2));
          }
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The advice for this very code, or else for its kind, its module or its severity. */
  public String on(FindingCode code) {
    String name = code.name();
    String kind = name.substring(name.indexOf('.') + 1);
    String severity = code.severity().name().toLowerCase(Locale.ROOT);
    return Stream.of(
            name,
            "*." + kind,
            name.replaceFirst("\\..*", ".*") + "/" + severity,
            code.severity() == Severity.WARNING && !code.clause().isEmpty() ? "breach" : severity)
        .filter(texts::containsKey)
        .map(texts::get)
        .findFirst()
        .orElse("");
  }
}
