package org.airguide.oma;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a running stack. */
public abstract class OmaRigTest {
  public OmaRig rig;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    rig = new OmaRig(folder).start();
  }

  @AfterEach
  void stop() throws IOException {
    rig.close();
    assertThat(rig.findings.all()).noneMatch(finding -> finding.detail().contains("Exception"));
  }

  public void restartWith(String setting, Object value) throws IOException {
    rig.settings.put(setting, value);
    rig.restart();
  }
}
