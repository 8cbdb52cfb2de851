package org.airguide.settings;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** What the launcher calls at start level 1, so that no bundle starts before its settings. */
@Component(property = "airguide.loader=settings")
public final class SettingsLoader implements Callable<String> {
  private final BundleContext context;
  private final ConfigurationAdmin admin;

  @Activate
  public SettingsLoader(BundleContext context, @Reference ConfigurationAdmin admin) {
    this.context = context;
    this.admin = admin;
  }

  /** Gives why the settings cannot be read, or an empty text. */
  @Override
  public String call() {
    try {
      SettingsSet settings = new SettingsSet();
      for (Path file : SettingsSet.filesOf(context::getProperty)) {
        settings.load(file);
      }
      settings.applyTo(admin);
      return "";
    } catch (IOException e) {
      return String.valueOf(e.getMessage());
    }
  }
}
