package org.airguide.fec.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.regex.Pattern;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The carried tables against the text of the RFCs. */
class RaptorTablesTest {
  @ParameterizedTest
  @CsvSource({
    "random.txt, 1024, rfc6330.txt, 5.5.1., 5.6.",
    "random.txt, 512, rfc5053.txt, 5.6.1., 5.7.",
    "raptor.txt, 8189, rfc5053.txt, 5.7., 6.",
    "raptorq.txt, 2385, rfc6330.txt, 5.6., 5.7."
  })
  void holdsWhatTheRfcPrints(String table, int count, String rfc, String from, String to)
      throws IOException {
    String text = Files.readString(TestEnvironment.shared("specs/rfc/" + rfc), ISO_8859_1);
    int[] printed =
        text.substring(text.indexOf("\n" + from + "  "), text.indexOf("\n" + to + "  "))
            .lines()
            .filter(line -> line.matches(" [ \\d,|]+\\.?"))
            .flatMap(line -> Pattern.compile("\\d+").matcher(line).results())
            .mapToInt(number -> Integer.parseUnsignedInt(number.group()))
            .toArray();
    assertThat(RaptorTables.read(table, count)).isEqualTo(printed);
  }
}
