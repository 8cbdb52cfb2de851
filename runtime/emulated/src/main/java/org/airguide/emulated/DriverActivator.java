package org.airguide.emulated;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.kit.EmulatedTuner;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/**
 * Starts a driver bundle that a test has put together. It is a DVB-H tuner on the bundle's {@code
 * signal.ts}, if it has one, and it misbehaves as its header {@code Fault} says.
 */
public final class DriverActivator implements BundleActivator {
  @Override
  public void start(BundleContext context) throws IOException, InterruptedException {
    Bundle bundle = context.getBundle();
    String fault = String.valueOf(bundle.getHeaders().get("Fault"));
    if (fault.equals("throw")) {
      throw new IllegalStateException("there is no such chip");
    } else if (fault.equals("hang")) {
      Thread.sleep(Long.MAX_VALUE);
    } else if (fault.equals("halt")) {
      Runtime.getRuntime().halt(134);
    }
    URL signal = bundle.getEntry("signal.ts");
    if (signal != null) {
      try (InputStream in = signal.openStream()) {
        EmulatedTuner tuner = new EmulatedTuner(bundle.getSymbolicName(), 5000);
        context.registerService(
            TunerDriver.class, tuner.addCell(650_000_000, BoundedStreams.readAll(in)), null);
      }
    }
    System.out.println("driver " + bundle.getVersion().getMajor() + " has started");
  }

  @Override
  public void stop(BundleContext context) {}
}
