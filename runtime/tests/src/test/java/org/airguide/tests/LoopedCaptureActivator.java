package org.airguide.tests;

import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import org.airguide.api.bearer.Flow;
import org.airguide.api.bearer.ModemDriver;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Tuning;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.kit.Datagrams;
import org.airguide.kit.EmulatedAtsc3;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceReference;

/**
 * A bundle for {@link CarProfileTest}: an ATSC 3.0 driver that repeats the datagrams within it, and
 * an application that prints a line for each service, whenever that changes.
 */
public final class LoopedCaptureActivator implements BundleActivator {
  @Override
  public void start(BundleContext context) throws IOException {
    Datagrams signal = new Datagrams();
    try (DataInputStream in =
        new DataInputStream(context.getBundle().getEntry("datagrams").openStream())) {
      for (String flow = in.readUTF(); !flow.isEmpty(); flow = in.readUTF()) {
        signal.send(Flow.parse(flow), ByteBuffer.wrap(in.readNBytes(in.readInt())), 0);
      }
    }
    EmulatedAtsc3 tuner = new EmulatedAtsc3("loop").addStation(599_000_000, signal);
    Long tai = Long.getLong("tai");
    if (tai != null) {
      long start = System.nanoTime();
      tuner.givingTime(() -> Instant.ofEpochSecond(tai, System.nanoTime() - start));
    }
    context.registerService(ModemDriver.class, tuner, null);
    Thread application = new Thread(() -> watch(context));
    application.setDaemon(true);
    application.start();
  }

  @Override
  public void stop(BundleContext context) {}

  private static void watch(BundleContext context) {
    try {
      for (String shown = ""; ; Thread.sleep(100)) {
        ServiceReference<Guide> guide = context.getServiceReference(Guide.class);
        String now =
            guide == null ? "" : context.getService(guide).ask(LoopedCaptureActivator::describe);
        System.out.print(now.equals(shown) ? "" : now);
        shown = now;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static String describe(GuideView view) {
    StringBuilder lines = new StringBuilder();
    lines
        .append("time: ")
        .append(view.time().map(now -> now.getEpochSecond() / 60).orElse(-1L))
        .append('\n');
    for (Service service : view.services(Viewer.ANYONE)) {
      lines.append(service.channel().orElseThrow());
      for (Tuning tuning : view.tunings(service.key(), Viewer.ANYONE)) {
        tuning
            .sltService()
            .ifPresent(
                one ->
                    lines.append(
                        " %s %d %s"
                            .formatted(
                                one.bsids(), one.serviceId(), one.signalling().orElseThrow())));
      }
      lines
          .append(": ")
          .append(view.nowNext(service.key()).now().map(one -> one.contentId()).orElse("nothing"))
          .append('\n');
    }
    return lines.toString();
  }
}
