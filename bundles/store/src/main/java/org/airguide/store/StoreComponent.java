package org.airguide.store;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import java.util.Map;
import java.util.Objects;
import org.airguide.api.finding.Findings;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Publishes the store that the configuration names, or else a temporary one. */
@Component(configurationPid = "org.airguide.store")
public final class StoreComponent {
  private @Nullable Store store;
  private @Nullable ServiceRegistration<Store> registration;

  @Activate
  public StoreComponent(
      BundleContext context, Map<String, Object> settings, @Reference Findings findings) {
    String folder = Objects.toString(settings.get("folder"), "");
    try {
      long limit = limit(settings.getOrDefault("limit", Store.DEFAULT_LIMIT).toString());
      store = Store.open(folder.isEmpty() ? null : Paths.get(folder), limit, findings);
      registration = context.registerService(Store.class, store, null);
    } catch (IOException | InvalidPathException e) {
      String cause = e instanceof AccessDeniedException ? "permission is denied" : e.getMessage();
      findings.report(StoreFinding.UNUSABLE, folder, "the store cannot be opened: " + cause);
    }
  }

  @Deactivate
  void deactivate() throws IOException {
    if (registration != null) {
      registration.unregister();
    }
    if (store != null) {
      store.close();
    }
  }

  private static long limit(String text) throws IOException {
    if (!text.trim().matches("\\d{7,18}")) {
      throw new IOException(
          "its limit must be a number of bytes, 1000000 or more, not '" + text + "'");
    }
    return Long.parseLong(text.trim());
  }
}
