package org.airguide.store;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
import org.airguide.api.finding.Findings;
import org.airguide.base.port.ServiceRegistry;
import org.airguide.base.settings.DataFolder;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.condition.Condition;

/**
 * Publishes the store that the configuration names, or else the one in the unit's data folder.
 * While a release is on trial, a migrated copy stands in for a store that would have to be
 * migrated.
 */
@Component(configurationPid = "org.airguide.store")
public final class StoreComponent {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(StoreComponent.class, "org.airguide.store");

  private final ServiceRegistry registry;
  private final String folder;
  private final long limit;
  private final Findings findings;
  private final List<StoreSchema.Migration> migrations;
  private boolean onTrial;
  private boolean standsIn;
  private @Nullable GuideStore store;
  private @Nullable Subscription registration;

  @Activate
  public StoreComponent(
      BundleContext context, Map<String, Object> settings, @Reference Findings findings) {
    this(
        (type, service, properties) ->
            context.registerService(type, service, properties)::unregister,
        settings,
        DataFolder.of("guide", context.getProperty(DataFolder.PROPERTY), context::getDataFile),
        findings);
  }

  /** The folder serves where the settings name none. */
  public StoreComponent(
      ServiceRegistry registry,
      Map<String, Object> settings,
      Optional<Path> usualFolder,
      Findings findings) {
    this(registry, settings, usualFolder, findings, StoreSchema.MIGRATIONS);
  }

  StoreComponent(
      ServiceRegistry registry,
      Map<String, Object> settings,
      Optional<Path> usualFolder,
      Findings findings,
      List<StoreSchema.Migration> migrations) {
    this.registry = registry;
    SettingValues values = DECLARED.read(settings, findings);
    folder =
        values.names().contains("folder")
            ? values.text("folder")
            : usualFolder.map(Object::toString).orElse("");
    limit = values.number("limit");
    this.findings = findings;
    this.migrations = migrations;
  }

  @Activate
  public synchronized void activate() {
    Stream.of(StoreFinding.UNUSABLE, StoreFinding.UNWRITABLE, StoreFinding.FAILED)
        .forEach(findings::cleared);
    try {
      StoreSchema schema = new StoreSchema(migrations, !onTrial);
      try {
        store =
            GuideStore.open(folder.isEmpty() ? null : Paths.get(folder), limit, findings, schema);
      } catch (StoreSchema.Postponed e) {
        findings.report(StoreFinding.POSTPONED, folder, String.valueOf(e.getMessage()));
        store = copyOrEmpty();
        standsIn = true;
      } catch (IOException e) {
        if (folder.isEmpty()
            || !(SqlConnection.isFull(e) || StoreFolder.isUnwritable(Paths.get(folder)))) {
          throw e;
        }
        store =
            GuideStore.openCopy(
                Paths.get(folder), limit, findings, new StoreSchema(migrations, true));
        findings.report(
            StoreFinding.UNWRITABLE,
            folder,
            "nothing new can be kept, and the guide is read from a copy: " + causeOf(e));
      }
      registration = registry.register(GuideStore.class, store);
    } catch (IOException e) {
      findings.report(StoreFinding.UNUSABLE, folder, "the store cannot be opened: " + causeOf(e));
    }
  }

  @Deactivate
  public synchronized void deactivate() throws IOException {
    standsIn = false;
    if (registration != null) {
      registration.close();
      registration = null;
    }
    if (store != null) {
      store.close();
    }
  }

  /** The launcher's marker of a trial. It goes after a release that has failed, and not before. */
  @Reference(
      service = Condition.class,
      target = "(osgi.condition.id=airguide.trial)",
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC)
  synchronized void setTrial(Map<String, Object> trial) {
    onTrial = true;
  }

  synchronized void unsetTrial(Map<String, Object> trial) throws IOException {
    onTrial = false;
    if (standsIn) {
      deactivate();
      activate();
    }
  }

  /** An empty store, which the broadcast fills, serves where the temporary folder has no room. */
  private GuideStore copyOrEmpty() throws IOException {
    StoreSchema schema = new StoreSchema(migrations, true);
    try {
      return GuideStore.openCopy(Paths.get(folder), limit, findings, schema);
    } catch (IOException e) {
      findings.report(
          StoreFinding.POSTPONED, folder, "until then the guide is received anew: " + causeOf(e));
      return GuideStore.open(null, limit, findings, schema);
    }
  }

  private static String causeOf(Exception e) {
    return e instanceof AccessDeniedException
        ? "permission is denied"
        : String.valueOf(e.getMessage());
  }
}
