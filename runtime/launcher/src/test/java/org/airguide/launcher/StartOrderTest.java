package org.airguide.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.osgi.framework.Bundle;
import org.osgi.framework.FrameworkUtil;

class StartOrderTest {
  /** A bundle such as {@code a>b}, which is called a and starts after b. */
  private static Bundle bundle(String text) {
    String[] names = text.split(">", -1);
    Map<String, String> headers =
        names.length > 1 ? Map.of("Airguide-Start-After", names[1]) : Map.of();
    return (Bundle)
        Proxy.newProxyInstance(
            Bundle.class.getClassLoader(),
            new Class<?>[] {Bundle.class},
            (proxy, method, arguments) ->
                method.getName().equals("getHeaders")
                    ? FrameworkUtil.asDictionary(headers)
                    : names[0]);
  }

  @ParameterizedTest
  @CsvSource({
    "ip>store receiver mqtt>store oma store web,receiver oma store ip mqtt",
    "store ip>store web,''",
    "ip>absent store,''",
    "a>a b,''"
  })
  void onlyABundleThatNamesALaterOneMoves(String given, String expected) {
    assertThat(
            StartOrder.upToLastMoved(
                    Stream.of(given.split(" ")).map(StartOrderTest::bundle).toList())
                .stream()
                .map(Bundle::getSymbolicName))
        .containsExactly(expected.isEmpty() ? new String[0] : expected.split(" "));
  }
}
