package org.airguide.soak;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;

/** Jazzer's entry point. Its argument names one of the {@link FuzzTargets}. */
public final class Fuzzer {
  private static String target;

  private Fuzzer() {}

  public static void fuzzerInitialize(String[] arguments) {
    target = arguments[0];
  }

  public static void fuzzerTestOneInput(byte[] input) throws Throwable {
    feed(target, input);
  }

  /** Tells whether the input was taken. */
  static boolean feed(String name, byte[] input) throws Throwable {
    try {
      FuzzTargets.class.getMethod(name, byte[].class).invoke(null, (Object) input);
      return true;
    } catch (InvocationTargetException e) {
      Throwable cause =
          e.getCause() instanceof InvocationTargetException inner ? inner.getCause() : e.getCause();
      if (!(cause instanceof IOException)) {
        throw cause;
      }
      return false;
    } finally {
      FuzzTargets.FINDINGS.check();
    }
  }
}
