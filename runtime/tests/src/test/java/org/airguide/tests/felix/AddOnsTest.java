package org.airguide.tests.felix;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.TestEnvironment;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentDescriptionDTO;
import org.osgi.test.common.annotation.InjectBundleContext;
import org.osgi.test.common.annotation.InjectService;

/** The components that do nothing until they are configured. */
@InFelix
public class AddOnsTest {
  private static final int RESTARTS = 100;

  @InjectBundleContext BundleContext context;

  @InjectService(timeout = 30_000)
  ConfigurationAdmin admin;

  @InjectService(timeout = 30_000)
  ServiceComponentRuntime runtime;

  @Test
  void theWebGuideAndTheFeedRestartAHundredTimesAndLeakNothing(@TempDir Path folder)
      throws Exception {
    TestEnvironment.requireOwnNetwork();
    Configuration web = admin.getConfiguration("org.airguide.web", "?");
    Configuration feed = admin.getConfiguration("org.airguide.xmltv", "?");
    web.update(FrameworkUtil.asDictionary(Map.of("port", 8088)));
    feed.update(FrameworkUtil.asDictionary(Map.of("file", folder.resolve("feed.xml").toString())));
    Await.until(
        "both run",
        () ->
            context.getServiceReference(URI.class) != null && threads().contains("airguide-xmltv"));
    List<ComponentDescriptionDTO> components =
        runtime.getComponentDescriptionDTOs().stream()
            .filter(one -> one.name.matches("org.airguide.(web|xmltv).*"))
            .toList();
    assertThat(components).hasSize(2);
    useAndStop(components);
    long descriptors = descriptors();
    for (int i = 0; i < RESTARTS; i++) {
      for (ComponentDescriptionDTO component : components) {
        runtime.enableComponent(component).getValue();
      }
      useAndStop(components);
    }
    Await.until(
        "their threads have ended",
        () ->
            threads().stream()
                .noneMatch(
                    name -> name.matches("airguide-(web|xmltv).*|qtp.*|Session-.*|.*Scheduler.*")));
    // The store may have opened its spare readers meanwhile.
    Await.until("their descriptors are closed", () -> descriptors() <= descriptors + 6);
  }

  /** Stops them while a client is listening for events, whose stream must then end. */
  private void useAndStop(List<ComponentDescriptionDTO> components) throws Exception {
    try (Socket client = new Socket("127.0.0.1", 8088)) {
      client.setSoTimeout(30_000);
      client
          .getOutputStream()
          .write("GET /api/v1/events HTTP/1.1\r\nHost: localhost\r\n\r\n".getBytes(UTF_8));
      assertThat(new String(client.getInputStream().readNBytes(12), UTF_8))
          .isEqualTo("HTTP/1.1 200");
      for (ComponentDescriptionDTO component : components) {
        runtime.disableComponent(component).getValue();
      }
      assertThat(new String(client.getInputStream().readAllBytes(), UTF_8))
          .contains("event: hello");
    }
  }

  private static List<String> threads() {
    return Thread.getAllStackTraces().keySet().stream().map(Thread::getName).toList();
  }

  private static long descriptors() throws IOException {
    try (Stream<Path> open = Files.list(Path.of("/proc/self/fd"))) {
      return open.count();
    }
  }
}
