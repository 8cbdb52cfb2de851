package org.airguide.testkit;

import java.net.Inet6Address;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;

/** A bearer whose signal is what a test hands it. */
public final class LoopbackBearer implements Bearer {
  private final Map<Flow, DatagramSink> sinks = new ConcurrentHashMap<>();

  @Override
  public String name() {
    return "test";
  }

  @Override
  public Subscription open(Flow flow, DatagramSink sink) {
    sinks.put(flow, sink);
    return () -> sinks.remove(flow, sink);
  }

  public Set<Flow> openFlows() {
    return sinks.keySet();
  }

  /** Delivers a datagram, if its flow is open. */
  public void inject(Flow flow, ByteBuffer datagram) {
    Flow sent = withSource(flow);
    sinks.forEach(
        (open, sink) -> {
          if (open.includes(sent)) {
            sink.accept(sent, datagram.duplicate());
          }
        });
  }

  /** A flow as it is heard: with its own source, or else one from the ranges for examples. */
  public static Flow withSource(Flow flow) {
    return flow.source().isPresent()
        ? flow
        : new Flow(
            Flow.address(flow.destination() instanceof Inet6Address ? "2001:db8::1" : "192.0.2.1"),
            flow.destination(),
            flow.port());
  }
}
