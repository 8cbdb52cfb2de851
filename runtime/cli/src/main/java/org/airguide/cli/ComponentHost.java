package org.airguide.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.airguide.api.Subscription;
import org.airguide.settings.SettingsSet;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;

/** What runs the receiver's components for a command: an OSGi framework, or plain Java. */
public interface ComponentHost {
  /** The version of Airguide. */
  String version();

  /** A framework property, such as {@code airguide.config}. */
  @Nullable String property(String name);

  /**
   * Gets ready for a command, which has done nothing yet.
   *
   * @param settings those of the release's and the unit's files
   * @return false if this host lacks something that the command or the settings need
   */
  boolean prepare(CliCommand command, SettingsSet settings) throws IOException;

  /**
   * Starts the components up to a level, with these settings.
   *
   * @throws IllegalArgumentException if one refuses its settings, and the host cannot go on
   */
  void start(StartLevel level, SettingsSet settings)
      throws CommandFailure, IOException, InterruptedException;

  <T> @Nullable T find(Class<T> type);

  <T> List<T> services(Class<T> type);

  /** Offers a service to the components, until the result is closed. */
  <T> Subscription register(Class<T> type, T service);

  /** What a component threw as it started, if the host went on without it. */
  Optional<String> failure();

  /** Only for a command that {@link CliCommand#needsFramework needs one}. */
  BundleContext framework();
}
