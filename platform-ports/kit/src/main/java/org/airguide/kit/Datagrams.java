package org.airguide.kit;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.Transmission;

/** A round of datagrams for an emulated modem to repeat. A head-end can send into one. */
public final class Datagrams implements Transmission {
  final List<Flow> flows = new ArrayList<>();
  final List<byte[]> payloads = new ArrayList<>();

  @Override
  public boolean isLive() {
    return false;
  }

  @Override
  public void send(Flow flow, ByteBuffer payload, long epochMicros) {
    byte[] bytes = new byte[payload.remaining()];
    payload.duplicate().get(bytes);
    flows.add(flow);
    payloads.add(bytes);
  }

  @Override
  public void close() {}
}
