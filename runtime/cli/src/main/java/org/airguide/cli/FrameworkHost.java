package org.airguide.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.api.Subscription;
import org.airguide.settings.SettingsSet;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.Constants;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.startlevel.BundleStartLevel;
import org.osgi.framework.startlevel.FrameworkStartLevel;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;

/** Takes the launcher's arguments, and runs their command on the framework's bundles. */
@Component(service = ToIntFunction.class, property = "airguide.main=true")
public final class FrameworkHost implements ComponentHost, ToIntFunction<String[]> {
  private final BundleContext context;
  private final ConfigurationAdmin admin;
  private final ServiceComponentRuntime runtime;
  private final Semaphore idle = new Semaphore(1);

  @Activate
  public FrameworkHost(
      BundleContext context,
      @Reference ConfigurationAdmin admin,
      @Reference ServiceComponentRuntime runtime) {
    this.context = context;
    this.admin = admin;
    this.runtime = runtime;
  }

  /** When something stops the framework, a command under way needs its bundle a moment longer. */
  @Deactivate
  void awaitCommand() throws InterruptedException {
    if (idle.tryAcquire(5, TimeUnit.SECONDS)) {
      idle.release();
    }
  }

  @Override
  public int applyAsInt(String[] arguments) {
    idle.acquireUninterruptibly();
    try {
      return new CommandRunner(this, Terminal.standard()).run(arguments).getAsInt();
    } finally {
      idle.release();
    }
  }

  @Override
  public String version() {
    return context.getBundle().getVersion().toString();
  }

  @Override
  public @Nullable String property(String name) {
    return context.getProperty(name);
  }

  @Override
  public boolean prepare(CliCommand command, SettingsSet settings) {
    return true;
  }

  @Override
  public void start(StartLevel wanted, SettingsSet settings)
      throws CommandFailure, IOException, InterruptedException {
    settings.applyTo(admin);
    Semaphore reached = new Semaphore(0);
    context
        .getBundle(Constants.SYSTEM_BUNDLE_ID)
        .adapt(FrameworkStartLevel.class)
        .setStartLevel(wanted.startLevel, event -> reached.release());
    reached.acquire();
    for (Bundle bundle : context.getBundles()) {
      BundleStartLevel level = bundle.adapt(BundleStartLevel.class);
      if (bundle.getState() != Bundle.ACTIVE
          && level.isPersistentlyStarted()
          && level.getStartLevel() <= wanted.startLevel) {
        try {
          // The framework only logs a failure to start. A second try throws the cause.
          bundle.start();
        } catch (BundleException e) {
          throw CommandFailure.badCall(
              bundle.getSymbolicName() + " cannot start: " + e.getMessage());
        }
      }
    }
  }

  @Override
  public <T> @Nullable T find(Class<T> type) {
    ServiceReference<T> reference = context.getServiceReference(type);
    return reference == null ? null : context.getService(reference);
  }

  @Override
  public <T> List<T> services(Class<T> type) {
    List<T> services = new ArrayList<>();
    try {
      for (ServiceReference<T> reference : context.getServiceReferences(type, null)) {
        T service = context.getService(reference);
        if (service != null) {
          services.add(service);
        }
      }
    } catch (InvalidSyntaxException e) {
      throw new AssertionError("no filter was given", e);
    }
    return services;
  }

  @Override
  public <T> Subscription register(Class<T> type, T service) {
    return context.registerService(type, service, null)::unregister;
  }

  @Override
  public Optional<String> failure() {
    for (ComponentDescriptionDTO component : runtime.getComponentDescriptionDTOs()) {
      for (ComponentConfigurationDTO state : runtime.getComponentConfigurationDTOs(component)) {
        if (state.failure != null) {
          return Optional.of(rootCause(state.failure));
        }
      }
    }
    return Optional.empty();
  }

  @Override
  public BundleContext framework() {
    return context;
  }

  /** The runtime keeps a failure only as a printed trace. This takes what the component threw. */
  private static String rootCause(String trace) {
    Matcher thrown =
        Pattern.compile("(?m)^(?:Caused by: )?[\\w.$]+(?:Exception|Error): (.+)$").matcher(trace);
    return thrown.find() ? thrown.group(1) : trace.split("\\R", 2)[0];
  }
}
