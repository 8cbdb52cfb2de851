package org.airguide.flute.session;

import org.airguide.flute.Spool;
import org.airguide.flute.assembly.AssemblyResources;
import org.airguide.flute.assembly.SpoolCheckpoints;
import org.airguide.flute.delivery.DigestHandoff;
import org.airguide.flute.delivery.SignalReporter;
import org.airguide.flute.delivery.Subscriptions;
import org.airguide.flute.fdt.FdtReader;
import org.airguide.flute.object.ObjectVerifier;
import org.airguide.flute.object.ReceiverTime;
import org.jspecify.annotations.Nullable;

/** The parts of one receiver that all its sessions use. Each owns its state. */
public final class SessionServices {
  public final AssemblyResources resources;
  public final ReceiverTime time;
  public final SpoolCheckpoints checkpoints;
  public final RecordLimiter limiter;
  public final SignalReporter reporter;
  public final Subscriptions subscriptions = new Subscriptions();
  public final DigestHandoff handoff = new DigestHandoff();
  final ObjectVerifier verifier;
  final FdtReader fdtReader;

  /** Takes whether objects are delivered with their encoding and their wrapping. */
  public SessionServices(
      AssemblyResources resources, @Nullable Spool spool, ReceiverTime time, boolean asSent) {
    this.resources = resources;
    this.time = time;
    checkpoints = new SpoolCheckpoints(spool, resources);
    limiter = new RecordLimiter(resources.limits);
    reporter = new SignalReporter(resources);
    verifier = new ObjectVerifier(resources, asSent);
    fdtReader = new FdtReader(resources.limits);
  }
}
