package org.airguide.receiver;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;

/** The sinks that take flows' datagrams as they are. */
final class Taps {
  private final Findings findings;
  private volatile Tap[] taps = new Tap[0];

  Taps(Findings findings) {
    this.findings = findings;
  }

  synchronized Subscription add(Flow flow, DatagramSink sink) {
    Tap tap = new Tap(flow, sink);
    taps = Stream.concat(Arrays.stream(taps), Stream.of(tap)).toArray(Tap[]::new);
    return () -> remove(tap);
  }

  /** Tells whether any sink took it. */
  boolean accept(Flow flow, ByteBuffer payload) {
    boolean taken = false;
    for (Tap tap : taps) {
      if (tap.flow.includes(flow)) {
        taken = true;
        try {
          tap.sink.accept(flow, payload.duplicate());
        } catch (RuntimeException | LinkageError e) {
          findings.report(ReceiverFinding.TASK, flow.toString(), "a listener failed: " + e);
        }
      }
    }
    return taken;
  }

  private synchronized void remove(Tap tap) {
    taps = Arrays.stream(taps).filter(other -> !other.equals(tap)).toArray(Tap[]::new);
  }

  private static final class Tap {
    final Flow flow;
    final DatagramSink sink;

    Tap(Flow flow, DatagramSink sink) {
      this.flow = flow;
      this.sink = sink;
    }
  }
}
