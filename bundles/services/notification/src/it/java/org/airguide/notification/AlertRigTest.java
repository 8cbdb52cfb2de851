package org.airguide.notification;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a rig of its own. */
public abstract class AlertRigTest {
  public AlertRig rig;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    rig = new AlertRig(folder);
  }

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }
}
