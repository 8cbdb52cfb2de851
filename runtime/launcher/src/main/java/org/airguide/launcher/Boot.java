package org.airguide.launcher;

import java.io.Closeable;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.nio.file.Paths;

/**
 * Picks the release to run, and hands over to that release's own launcher and framework. It is the
 * one part that no update replaces, so it uses nothing but Java, and survives whatever they do.
 */
public final class Boot {
  private Boot() {}

  public static void main(String[] arguments) {
    FilteredOutput.install();
    String home = System.getProperty(UpdateHome.PROPERTY, "");
    try {
      System.exit(
          arguments.length > 0 || home.isEmpty() ? Launcher.run(arguments) : boot(Paths.get(home)));
    } catch (IOException | IllegalArgumentException e) {
      UpdateHome.say(
          e instanceof FileSystemException ? "cannot use " + e.getMessage() : e.getMessage());
      System.exit(Launcher.FAILED);
    }
  }

  /** The folder of the jar that this class was loaded from. */
  public static Path ownFolder() throws IOException {
    try {
      return Paths.get(Boot.class.getProtectionDomain().getCodeSource().getLocation().toURI())
          .resolve("..")
          .normalize();
    } catch (URISyntaxException e) {
      throw new IOException("cannot tell where the launcher lies", e);
    }
  }

  /** Runs a command in a framework that sees nothing of the class path, and gives its status. */
  public static int runApart(String[] arguments) throws IOException, ReflectiveOperationException {
    FilteredOutput.install();
    return run(ownFolder(), arguments);
  }

  private static int boot(Path folder) throws IOException {
    System.setProperty(UpdateHome.FACTORY_PROPERTY, ownFolder().toString());
    UpdateHome home = new UpdateHome(folder, ownFolder());
    Closeable lock;
    try {
      lock = home.lock();
    } catch (FileSystemException e) {
      UpdateHome.say("updates are off, as " + e.getMessage() + " cannot be written");
      System.clearProperty(UpdateHome.PROPERTY);
      return Launcher.run(new String[0]);
    }
    try (Closeable held = lock) {
      long release = home.choose();
      if (release == 0) {
        return Launcher.run(new String[0]);
      }
      if (home.isUnproven(release)) {
        // This launcher's own watch, for one that never gets as far as starting its own.
        Watchdog.start(
            new TrialTimeouts().forWholeTrial() * 2,
            () -> home.giveUp(release, "its launcher hung"));
      }
      String failure = "it did not start";
      try {
        int status = run(home.folderOf(release), new String[0]);
        if (status == 0 || status == UpdateHome.RESTART) {
          return status;
        }
      } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
        failure += ": " + (e instanceof InvocationTargetException ? e.getCause() : e);
      }
      if (home.giveUp(release, failure) || home.setAsideIfDamaged(release)) {
        return UpdateHome.RESTART;
      }
      throw new IOException("release " + release + " is sound and has run before, but " + failure);
    }
  }

  /** Every later launcher keeps {@link Launcher#run} as it is. */
  private static int run(Path release, String[] arguments) throws IOException, ReflectiveOperationException {
    URL[] jars = {
      release.resolve("launcher.jar").toUri().toURL(),
      release.resolve("framework.jar").toUri().toURL()
    };
    ClassLoader loader = new URLClassLoader(jars, ClassLoader.getSystemClassLoader().getParent());
    Thread.currentThread().setContextClassLoader(loader);
    return (Integer)
        loader
            .loadClass("org.airguide.launcher.Launcher")
            .getMethod("run", String[].class)
            .invoke(null, (Object) arguments);
  }
}
