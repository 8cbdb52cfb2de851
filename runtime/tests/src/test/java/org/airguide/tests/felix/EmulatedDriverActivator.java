package org.airguide.tests.felix;

import java.io.IOException;
import java.io.InputStream;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.kit.EmulatedTuner;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/** Starts a driver bundle that a test has put together, on the stream within it. */
public final class EmulatedDriverActivator implements BundleActivator {
  @Override
  public void start(BundleContext context) throws IOException {
    try (InputStream in = context.getBundle().getEntry("signal.ts").openStream()) {
      EmulatedTuner tuner =
          new EmulatedTuner(context.getBundle().getSymbolicName(), 5000)
              .addCell(650_000_000, in.readAllBytes());
      context.registerService(TunerDriver.class, tuner, null);
    }
  }

  @Override
  public void stop(BundleContext context) {}
}
