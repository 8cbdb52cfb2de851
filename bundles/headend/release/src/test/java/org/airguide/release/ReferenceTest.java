package org.airguide.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.airguide.api.headend.HttpQuery;
import org.airguide.api.headend.HttpReply;
import org.airguide.base.io.DurableFiles;
import org.airguide.fixtures.MockServer;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.update.tuf.RoleMetadata;
import org.airguide.update.tuf.SignatureScheme;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Both ways against the reference implementation in JavaScript. */
class ReferenceTest extends UpdateRig {
  private String node(String script, Object... arguments) throws Exception {
    Path modules = TestEnvironment.root().resolve(".ci/tools/node_modules");
    TestEnvironment.require(
        Files.isDirectory(modules.resolve("tuf-js")), "tuf-js is absent; .ci/install brings it");
    List<String> command =
        new ArrayList<>(
            List.of(
                TestEnvironment.program("node"),
                TestEnvironment.root()
                    .resolve("bundles/headend/release/src/test/js/" + script)
                    .toString()));
    Stream.of(arguments).forEach(argument -> command.add(argument.toString()));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().put("NODE_PATH", modules.toString());
    builder.environment().put("NO_PROXY", "127.0.0.1");
    Process process = builder.start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(out).isZero();
    return out;
  }

  @Test
  void itTakesOurRepositoryThroughRotationsToBothSchemes() throws Exception {
    now = Optional.of(Instant.now());
    operate(publisher -> publisher.rotate(RoleMetadata.ROOT, SignatureScheme.ECDSA, 0, 0));
    operate(publisher -> publisher.rotate(RoleMetadata.SNAPSHOT, SignatureScheme.ECDSA, 0, 0));
    publish(2, 100);
    try (MockServer server =
        new MockServer(
            call -> {
              HttpReply reply =
                  new RepositoryCarousel(repository)
                      .answer(
                          new HttpQuery("GET", call.target(), call.headers, new byte[0], START));
              call.reply(reply.status(), reply.body());
            })) {
      assertThat(node("fetch.js", server.url(""), settings.get("root"), folder.resolve("client")))
          .contains("root 3", "bundles/driver.jar " + Files.size(driverFile(2)));
    }
  }

  @ParameterizedTest
  @CsvSource({"ed25519, true", "ecdsa, false"})
  void weTakeItsRepository(String scheme, boolean consistent) throws Exception {
    DurableFiles.deleteTree(repository);
    node("publish.js", release("source", 2), repository, scheme, consistent);
    settings.put("root", repository.resolve("metadata/1.root.json"));

    assertThat(check().running()).as(findings.all().toString()).isEqualTo(7);
    assertThat(running.resolve("bundles/driver.jar"))
        .hasSameBinaryContentAs(folder.resolve("source/bundles/driver.jar"));
  }
}
