package org.airguide.receiver;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiPredicate;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;

/** The sinks that take flows' datagrams as they are. */
final class DatagramTaps {
  private final Findings findings;
  private final List<BiPredicate<Flow, ByteBuffer>> filters = new CopyOnWriteArrayList<>();
  private volatile Tap[] taps = new Tap[0];

  DatagramTaps(Findings findings) {
    this.findings = findings;
  }

  synchronized Subscription add(Flow flow, DatagramSink sink) {
    Tap tap = new Tap(flow, sink);
    taps = Stream.concat(Arrays.stream(taps), Stream.of(tap)).toArray(Tap[]::new);
    return () -> remove(tap);
  }

  Subscription add(BiPredicate<Flow, ByteBuffer> sieve) {
    filters.add(sieve);
    return () -> filters.remove(sieve);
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
    return taken || (mayBeDocument(payload) && filter(flow, payload));
  }

  /** White space, a byte-order mark, '<' or gzip. The first byte of LCT is 0x10 to 0x1E. */
  private static boolean mayBeDocument(ByteBuffer payload) {
    int first = payload.hasRemaining() ? payload.get(payload.position()) & 0xFF : 0x10;
    return first < 0x10 || first == 0x1F || first == ' ' || first == '<' || first >= 0xEF;
  }

  private boolean filter(Flow flow, ByteBuffer payload) {
    boolean taken = false;
    for (BiPredicate<Flow, ByteBuffer> sieve : filters) {
      try {
        taken |= sieve.test(flow, payload.duplicate());
      } catch (RuntimeException | LinkageError e) {
        findings.report(ReceiverFinding.TASK, flow.toString(), "a listener failed: " + e);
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
