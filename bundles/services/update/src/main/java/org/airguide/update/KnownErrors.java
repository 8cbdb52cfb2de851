package org.airguide.update;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Severity;
import org.airguide.base.io.DurableFiles;

/**
 * The codes of the errors that held under the running release when the next was put on trial. Any
 * other error is the new release's doing. Bad reception is never an error.
 */
final class KnownErrors {
  private static final String FORMAT = "airguide-errors 1";

  private final Path file;
  private final FindingLog log;

  KnownErrors(Path home, FindingLog log) {
    this.file = home.resolve("errors");
    this.log = log;
  }

  /** Keeps those that hold now. One that has ended is no excuse for the next release. */
  void keep() throws IOException {
    String text =
        Stream.concat(Stream.of(FORMAT), errors().map(error -> error.code().name()))
            .collect(Collectors.joining("\n", "", "\n"));
    DurableFiles.replace(file, out -> out.write(text.getBytes(UTF_8)));
  }

  /**
   * Names a new error that still holds, or gives an empty text. With nothing kept, none counts as
   * new.
   */
  String complaint() throws IOException {
    List<String> known;
    try {
      known = Files.readAllLines(file, UTF_8);
    } catch (NoSuchFileException e) {
      return "";
    }
    return errors()
        .filter(error -> known.indexOf(FORMAT) == 0 && !known.contains(error.code().name()))
        .findFirst()
        .map(error -> "it raises a new error: " + error)
        .orElse("");
  }

  private Stream<Finding> errors() {
    return log.holding().stream().filter(one -> one.code().severity() == Severity.ERROR);
  }
}
