package org.airguide.ipdc;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a rig, which it starts. */
public abstract class IpdcRigTest {
  @TempDir public Path folder;
  public IpdcRig rig;

  @BeforeEach
  void makeRig() {
    rig = new IpdcRig(folder.resolve("store"));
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
