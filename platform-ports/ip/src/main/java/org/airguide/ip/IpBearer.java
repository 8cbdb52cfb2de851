package org.airguide.ip;

import java.io.IOException;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.bearer.Bearer;
import org.airguide.api.bearer.DatagramSink;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.jspecify.annotations.Nullable;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Receives multicast groups, source-specific ones too, and unicast to the host's own addresses. */
@Component(configurationPid = IpSettings.PID, property = "airguide.bearer=ip")
public final class IpBearer implements Bearer {
  private final Findings findings;
  private final IpSettings settings;
  private @Nullable SocketLoop loop;
  private boolean stopped;

  @Activate
  public IpBearer(@Reference Findings findings, Map<String, Object> properties) {
    this.findings = findings;
    this.settings = new IpSettings(IpSettings.DECLARED.read(properties, findings));
  }

  @Override
  public String name() {
    return "ip";
  }

  @Override
  public synchronized Subscription open(Flow flow, DatagramSink sink) throws IOException {
    if (stopped) {
      throw new IOException("the ip bearer has stopped");
    }
    if (flow.port() == 0) {
      throw new IOException("nothing can be sent to port 0");
    }
    FlowSocket socket = new FlowSocket(flow, sink, settings, findings);
    SocketLoop running = loop == null ? new SocketLoop(findings) : loop;
    loop = running;
    Subscription open = running.add(socket);
    return () -> {
      open.close();
      endIfIdle();
    };
  }

  /** It keeps no thread while no flow is open. */
  private synchronized void endIfIdle() {
    if (loop != null && loop.endIfIdle()) {
      loop = null;
    }
  }

  @Deactivate
  public void stop() throws IOException {
    SocketLoop running;
    synchronized (this) {
      stopped = true;
      running = loop;
    }
    if (running != null) {
      running.close();
    }
  }
}
