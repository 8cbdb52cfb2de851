package org.airguide.notification;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a rig of its own. */
public abstract class NotificationRigTest {
  public NotificationRig rig;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    rig = new NotificationRig(folder);
  }

  @AfterEach
  void stop() throws IOException {
    rig.close();
  }
}
