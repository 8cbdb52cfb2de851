package org.airguide.soak;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.function.BooleanSupplier;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.TimedDatagramSink;
import org.airguide.api.finding.Findings;
import org.airguide.capture.CaptureFormat;
import org.airguide.testkit.LoopbackBearer;
import org.airguide.testkit.TestReceiver;
import org.jspecify.annotations.Nullable;

/** A running receiver with a spool, which knows no time at first and hears captures as if live. */
public final class SoakReceiver extends TestReceiver {
  private final Findings findings;

  /** Takes the folder for its store and its spool, or null for temporary ones. */
  public SoakReceiver(@Nullable Path folder, Findings findings) throws IOException {
    this(folder, findings, RollingHeadEnd.FLOW.fromAnySource());
  }

  /** The same, for another entry point. */
  public SoakReceiver(@Nullable Path folder, Findings findings, Flow entryPoint)
      throws IOException {
    super(folder, findings);
    this.findings = findings;
    knowsTime = false;
    settings.put("entryPoints", entryPoint.toString());
    settings.put("spool", folder == null ? "" : folder.resolve("spool"));
    start();
  }

  /** Sets the time of day, or makes it unknown, while no time passes. */
  public void setTime(@Nullable Instant time) {
    knowsTime = time != null;
    now = time == null ? now : time;
  }

  /** Withdraws the bearer, and offers another. */
  public void changeBearer() {
    receiver.removeBearer(bearer);
    bearer = new LoopbackBearer();
    receiver.addBearer(bearer);
    settle();
  }

  /**
   * Hears a capture as a live signal. Its time passes, and the worker comes to rest every second,
   * as it does at a carousel's bit rate.
   *
   * @param arrives is asked for each datagram
   */
  public void hear(Path capture, BooleanSupplier arrives) throws IOException {
    TimedDatagramSink sink =
        new TimedDatagramSink() {
          private long second = -1;

          @Override
          public void advanceTo(long epochMicros) {
            if (second >= 0 && epochMicros / 1_000_000 > second) {
              pass(Duration.ofSeconds(epochMicros / 1_000_000 - second));
            }
            second = epochMicros / 1_000_000;
          }

          @Override
          public void accept(Flow flow, ByteBuffer payload) {
            if (arrives.getAsBoolean()) {
              inject(flow, payload);
            }
          }
        };
    try (InputStream in = Files.newInputStream(capture)) {
      new CaptureFormat(findings).replay(in, capture.toString(), sink);
    }
    settle();
  }
}
