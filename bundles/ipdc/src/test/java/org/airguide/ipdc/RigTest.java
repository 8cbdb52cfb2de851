package org.airguide.ipdc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a rig, which it starts. */
abstract class RigTest {
  @TempDir Path folder;
  Rig rig;

  @BeforeEach
  void makeRig() {
    rig = new Rig(folder.resolve("store"));
  }

  @AfterEach
  void closeRig() throws IOException {
    rig.close();
    assertThat(rig.findings.all())
        .noneMatch(
            finding ->
                finding.code().name().matches("receiver.task.*|guide.plug-in-failed|.*listener.*"));
  }
}
