package org.airguide.launcher;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.ToIntFunction;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;

/**
 * Runs the release that this jar lies in. Without arguments it starts the receiver and runs until
 * it is stopped. With arguments it starts level 1 alone, and hands them to the command line's
 * service, which starts as much as the command needs.
 */
public final class Launcher {

  static final int FAILED = 2;

  private final StopSignal signal = new StopSignal();

  private Launcher() {}

  /** Gives the exit status. A factory's {@link Boot} of any age calls it, so it never changes. */
  public static int run(String[] arguments) {
    return new Launcher().launch(arguments);
  }

  private int launch(String[] arguments) {
    try {
      Path release = Boot.ownFolder();
      BundleList bundles = bundles(release);
      OsgiFramework framework =
          new OsgiFramework(
              FrameworkProperties.of(release, arguments.length == 0), arguments.length == 0);
      try {
        framework.init();
        String home = System.getProperty(UpdateHome.PROPERTY, "");
        if (arguments.length == 0 && !home.isEmpty()) {
          Path factory = Paths.get(System.getProperty(UpdateHome.FACTORY_PROPERTY));
          return new ReleaseTrials(new UpdateHome(Paths.get(home), factory), release, framework)
              .run(bundles, signal::allowInterrupt);
        }
        framework.start(bundles);
        return serve(framework, arguments);
      } finally {
        framework.stop();
      }
    } catch (IOException | BundleException | InvalidSyntaxException e) {
      UpdateHome.say(e.getMessage());
      return FAILED;
    } catch (InterruptedException e) {
      return FAILED;
    } finally {
      signal.close();
    }
  }

  private int serve(OsgiFramework framework, String[] arguments)
      throws IOException, InvalidSyntaxException {
    signal.allowInterrupt(true);
    try {
      if (Thread.interrupted()) {
        return 0;
      }
      if (arguments.length > 0) {
        return commandLine(framework.context()).applyAsInt(arguments);
      }
      framework.awaitStop();
      return 0;
    } catch (InterruptedException askedToStop) {
      return 0;
    } finally {
      signal.allowInterrupt(false);
    }
  }

  @SuppressWarnings("unchecked") // The service property stands for the type argument.
  private static ToIntFunction<String[]> commandLine(BundleContext context)
      throws IOException, InvalidSyntaxException {
    ServiceReference<?>[] found =
        context.getServiceReferences(ToIntFunction.class.getName(), "(airguide.main=true)");
    Object service = found == null ? null : context.getService(found[0]);
    if (service == null) {
      throw new IOException("this release has no command line, so it takes no arguments");
    }
    return (ToIntFunction<String[]>) service;
  }

  static BundleList bundles(Path release) throws IOException {
    BundleList bundles = new BundleList();
    bundles.add(release);
    for (String addOn : System.getProperty("airguide.addons", "").split(File.pathSeparator, -1)) {
      if (!addOn.isEmpty()) {
        bundles.add(release.resolveSibling(addOn));
      }
    }
    return bundles;
  }
}
