package org.airguide.launcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BundleListTest {
  @TempDir Path folder;

  private Path release(String name, String list) throws IOException {
    Path release = Files.createDirectory(folder.resolve(name));
    Files.createFile(release.resolve("a.jar"));
    Files.createFile(release.resolve("b c.jar"));
    Files.writeString(release.resolve(BundleList.FILE), list);
    return release;
  }

  @Test
  void anAddOnBringsOnlyWhatTheReleaseLacks() throws IOException {
    BundleList list = new BundleList();
    list.add(release("base", "\uFEFFairguide-bundles 1\r\n\r\n# comment\r\n2\ta.jar \r\n"));
    list.add(release("extra", "airguide-bundles 1\n1 a.jar\n3 b c.jar"));
    assertThat(list.levels())
        .containsExactly(
            Map.entry(folder.resolve("base/a.jar"), 2),
            Map.entry(folder.resolve("extra/b c.jar"), 3));
  }

  @ParameterizedTest
  @CsvSource({
    "airguide-bundles 2|1 a.jar, does not start with",
    "airguide-bundles 1|a.jar, line 2 is not a start level",
    "airguide-bundles 1|1 a.jar|1 z.jar, 'z.jar, which is missing'"
  })
  void namesWhatIsWrong(String list, String message) {
    assertThatThrownBy(() -> new BundleList().add(release("base", list.replace('|', '\n'))))
        .hasMessageContaining(message);
  }
}
