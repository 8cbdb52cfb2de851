package org.airguide.fec;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.TestEnvironment;

/** One case of a vector file. The folder's README gives the format. */
record TestVector(String name, List<String[]> lines) {
  static List<TestVector> read(String file) throws IOException {
    List<TestVector> cases = new ArrayList<>();
    for (String line : Files.readAllLines(TestEnvironment.shared("data/fec/" + file))) {
      String[] words = line.split(" ");
      if (words[0].equals("case")) {
        cases.add(new TestVector(words[1], new ArrayList<>()));
      } else if (!cases.isEmpty()) {
        cases.get(cases.size() - 1).lines.add(words);
      }
    }
    return cases;
  }

  List<String[]> all(String key) {
    return lines.stream().filter(words -> words[0].equals(key)).toList();
  }

  String text(String key) {
    return all(key).get(0)[1];
  }

  int number(String key) {
    return Integer.parseInt(text(key));
  }

  byte[] source(int length) throws NoSuchAlgorithmException {
    MessageDigest sha = MessageDigest.getInstance("SHA-256");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int i = 0; bytes.size() < length; i++) {
      bytes.writeBytes(sha.digest((name + ":" + i).getBytes(US_ASCII)));
    }
    byte[] source = Arrays.copyOf(bytes.toByteArray(), length);
    assertThat(Hex.of(sha.digest(source))).isEqualTo(text("source-sha256"));
    return source;
  }

  @Override
  public String toString() {
    return name;
  }
}
