package org.airguide.base.ip;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.airguide.api.finding.Findings;

/** Joins IP fragments (RFC 791 3.2, RFC 8200 4.5), in 2 MiB at most. */
final class Reassembly {
  static final int MAX_OPEN = 32;

  // Shorter than IPv6's 60 s, since IPv4's 16-bit identification comes round within that.
  private static final long TIMEOUT_MICROS = TimeUnit.SECONDS.toMicros(15);

  private final Findings findings;
  private final String where;
  private final List<PartialDatagram> open = new ArrayList<>();
  private final Deque<PartialDatagram> spare = new ArrayDeque<>();

  Reassembly(Findings findings, String where) {
    this.findings = findings;
    this.where = where;
  }

  /** The datagram that a fragment belongs to, begun now if it is new. */
  PartialDatagram find(AddressPair addresses, int id, long micros) {
    while (!open.isEmpty() && Math.abs(micros - open.get(0).startedMicros()) > TIMEOUT_MICROS) {
      abandonOldest("its other fragments did not come within 15 s");
    }
    for (int i = open.size() - 1; i >= 0; i--) {
      if (open.get(i).is(addresses, id)) {
        return open.get(i);
      }
    }
    if (open.size() == MAX_OPEN) {
      abandonOldest("the limit of " + MAX_OPEN + " datagrams in reassembly was reached");
    }
    PartialDatagram datagram = spare.isEmpty() ? new PartialDatagram() : spare.pop();
    datagram.begin(addresses, id, micros);
    open.add(datagram);
    return datagram;
  }

  void release(PartialDatagram datagram) {
    open.remove(datagram);
    spare.push(datagram);
  }

  void abandonAll() {
    while (!open.isEmpty()) {
      abandonOldest("the input ended before its other fragments came");
    }
  }

  private void abandonOldest(String reason) {
    PartialDatagram oldest = open.get(0);
    findings.report(
        IpFinding.FRAGMENTS_MISSING,
        where,
        "dropped a datagram from " + oldest.addresses + ": " + reason);
    release(oldest);
  }
}
