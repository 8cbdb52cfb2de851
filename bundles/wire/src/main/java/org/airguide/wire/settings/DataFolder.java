package org.airguide.wire.settings;

import java.io.File;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Optional;
import org.osgi.framework.BundleContext;

/** Where a bundle keeps what must outlast a restart, if no setting says. */
public final class DataFolder {
  private DataFolder() {}

  /**
   * A folder below the framework property {@code airguide.data}, which our launcher sets; or none,
   * if that is empty. In another framework it lies in the bundle's own storage area.
   */
  public static Optional<Path> of(BundleContext context, String name) {
    String data = context.getProperty("airguide.data");
    if (data == null) {
      return Optional.ofNullable(context.getDataFile(name)).map(File::toPath);
    }
    return data.isEmpty() ? Optional.empty() : Optional.of(Paths.get(data, name));
  }
}
