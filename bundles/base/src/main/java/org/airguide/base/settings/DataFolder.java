package org.airguide.base.settings;

import java.io.File;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where a bundle keeps what must outlast a restart, if no setting says. */
public final class DataFolder {
  /** The framework property that our launcher sets. */
  public static final String PROPERTY = "airguide.data";

  private DataFolder() {}

  /**
   * A folder below the one that the property names; or none, if that is empty. Without the property
   * it lies in the bundle's own storage area.
   */
  public static Optional<Path> of(
      String name, @Nullable String data, Function<String, @Nullable File> storageArea) {
    if (data == null) {
      return Optional.ofNullable(storageArea.apply(name)).map(File::toPath);
    }
    return data.isEmpty() ? Optional.empty() : Optional.of(Paths.get(data, name));
  }
}
