package org.airguide.cli.analysis;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.airguide.api.bearer.Flow;
import org.airguide.api.delivery.FileEntry;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Session;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutputFolderTest {
  @TempDir Path temporary;

  private static ReceivedObject object(String location, String content) {
    FileEntry entry = new FileEntry(BigInteger.TEN, Map.of("Content-Location", location));
    return new ReceivedObject() {
      @Override
      public ObjectAddress address() {
        return ObjectAddress.inSession(Session.of(Flow.parse("udp://239.0.0.1:1"), 7), entry);
      }

      @Override
      public long length() {
        return content.length();
      }

      @Override
      public InputStream open() {
        return new ByteArrayInputStream(content.getBytes(UTF_8));
      }
    };
  }

  private String save(String location, String content) throws IOException {
    Path out = temporary.resolve("out");
    Path saved = new OutputFolder(out).save(object(location, content));
    assertThat(out.resolve(saved)).hasContent(content);
    return saved.toString();
  }

  @ParameterizedTest
  @CsvSource({
    "http://example.com:80/a/b.txt?v=1, example.com_80/a/b.txt_v=1",
    "file:///etc/passwd, etc/passwd",
    "../../up, up",
    "a/%2e%2e/%2E%2E/b, a/b",
    "..%2f..%2fb, _._.._b",
    "..\\..\\b, b",
    "C:\\Windows\\x, C_/Windows/x",
    ".ssh/authorized_keys, _ssh/authorized_keys",
    "-rf, _rf",
    "a%00b%1b%0a%e2%80%ae, a_b___",
    "a%20b%ff, a b%ff",
    "tag:a.example/x y, tag_a.example/x y",
    "nul.txt, _nul.txt",
    "folder/, folder/index",
    "/.., tsi-7/toi-10",
    "'', tsi-7/toi-10"
  })
  void mirrorsALocationSafely(String location, String path) throws IOException {
    assertThat(save(location, "x")).isEqualTo(path);
  }

  @Test
  void keepsBothOfTwoObjectsWithOneLocationAndRepeatsNeither() throws IOException {
    for (int run = 0; run < 2; run++) {
      assertThat(save("news.txt", "old")).isEqualTo("news.txt");
      // The SHA-256 of "abc" is FIPS 180's first example.
      assertThat(save("news.txt", "abc")).isEqualTo("news~ba7816bf.txt");
    }
    assertThat(temporary.resolve("out").toFile().list()).hasSize(2);
  }

  @Test
  void aFileAndAFolderMayShareAName() throws IOException {
    assertThat(save("a", "1")).isEqualTo("a");
    assertThat(save("a/b", "2")).isEqualTo("a~2/b");
    assertThat(save("c/d", "3")).isEqualTo("c/d");
    assertThat(save("c", "abc")).isEqualTo("c~ba7816bf");
  }

  @Test
  void followsNoLink() throws IOException {
    Path outside = Files.createDirectory(temporary.resolve("outside"));
    Path out = Files.createDirectory(temporary.resolve("out"));
    Files.createSymbolicLink(out.resolve("folder"), outside);
    Files.createSymbolicLink(out.resolve("file"), outside.resolve("target"));
    assertThat(save("folder/x", "1")).isEqualTo("folder~2/x");
    assertThat(save("file", "abc")).isEqualTo("file~ba7816bf");
    assertThat(outside).isEmptyDirectory();
  }

  @Test
  void cutsNamesAndDepthToWhatADiskHolds() throws IOException {
    String name = "n".repeat(5000);
    Path saved = Path.of(save((name + "/").repeat(100) + name + ".png", "x"));
    assertThat(saved.getNameCount()).isEqualTo(SafeFileName.MAX_DEPTH);
    assertThat(saved.toString()).endsWith("nnn.png");
    assertThat(SafeFileName.of("caf%C3%A9")).containsExactly("café");
  }

  @Property(tries = 2000, seed = "5")
  void everyNameIsOnePlainStepDown(@ForAll long seed) {
    Random random = new Random(seed);
    String[] pieces = {
      "..", ".", "/", "\\", "%2e", "%2f", "%", "a", ":", "\0", " ", "😀".repeat(30), "\n"
    };
    String location =
        random
            .ints(random.nextInt(20), 0, pieces.length)
            .mapToObj(i -> pieces[i])
            .collect(Collectors.joining());
    assertThat(SafeFileName.of(location))
        .allMatch(name -> name.matches("[^./\\\\\\p{Cc}][^/\\\\\\p{Cc}]*"))
        .allMatch(name -> name.getBytes(UTF_8).length + 65 <= 255);
  }
}
