package org.airguide.kit;

import java.io.IOException;
import java.lang.reflect.Proxy;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;

/** Wraps a sound driver, so that a test can spoil its tuner's methods. */
final class FaultyDriver {
  interface Before {
    /** Tells whether the call goes on to the sound tuner. */
    boolean call(String method, Tuner sound) throws IOException;
  }

  private FaultyDriver() {}

  static TunerDriver driver(String name, TunerDriver sound, Before before) {
    return new TunerDriver() {
      @Override
      public String name() {
        return name;
      }

      @Override
      public Tuner open() throws IOException {
        Tuner tuner = sound.open();
        return (Tuner)
            Proxy.newProxyInstance(
                Tuner.class.getClassLoader(),
                new Class<?>[] {Tuner.class},
                (proxy, method, arguments) -> {
                  synchronized (before) {
                    if (!before.call(method.getName(), tuner)) {
                      return null;
                    }
                  }
                  return method.invoke(tuner, arguments);
                });
      }
    };
  }
}
