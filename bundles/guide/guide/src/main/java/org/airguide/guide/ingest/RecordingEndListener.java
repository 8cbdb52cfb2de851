package org.airguide.guide.ingest;

import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;

/** Takes no object, and runs a task at the end of each recording. */
public final class RecordingEndListener implements ObjectListener {
  private final Runnable task;

  public RecordingEndListener(Runnable task) {
    this.task = task;
  }

  @Override
  public boolean wants(ObjectAddress object) {
    return false;
  }

  @Override
  public void received(ReceivedObject object) {}

  @Override
  public void recordingEnded() {
    task.run();
  }
}
