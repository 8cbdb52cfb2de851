package org.airguide.interaction;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.airguide.api.http.Request;
import org.airguide.api.http.WebAddress;
import org.airguide.fixtures.MockServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest extends ClientRig {
  @Test
  void theCertificateMustBeTrustedAndBearTheHostsName(@TempDir Path folder) throws Exception {
    try (MockServer secure =
        new MockServer(
            identity(folder).getServerSocketFactory(), call -> call.reply(200, "sealed"))) {
      Request right = Request.get(WebAddress.configured("https://guide.test:" + secure.port()));
      assertThat(fetch(right)).startsWith("REFUSED its certificate is not accepted");
      restart();
      settings.put("certificates", folder.resolve("authority.pem"));
      assertThat(fetch(Request.get(WebAddress.configured("https://other.test:" + secure.port()))))
          .startsWith("REFUSED its certificate is not accepted")
          .contains("other.test");
      assertThat(secure.calls()).isEmpty();
      assertThat(fetch(right)).isEqualTo("200 sealed");

      restart();
      settings.put("proxy", "127.0.0.1:" + server.port());
      server.play(call -> tunnel(call, secure.port()));
      assertThat(fetch(right)).isEqualTo("200 sealed");
      assertThat(server.calls().get(0).line)
          .isEqualTo("CONNECT guide.test:" + secure.port() + " HTTP/1.1");

      secure.play(call -> call.reply(302, "", "Location: http://guide.test:" + server.port()));
      assertThat(fetch(right)).isEqualTo("REFUSED it redirects from HTTPS to plain HTTP");
    }
  }

  private static void tunnel(MockServer.Call call, int port) throws IOException {
    try (Socket far = new Socket(InetAddress.getLoopbackAddress(), port)) {
      call.write("HTTP/1.1 200 Open\r\n\r\n");
      new Thread(
              new java.util.concurrent.FutureTask<>(
                  () -> far.getInputStream().transferTo(call.socket.getOutputStream())))
          .start();
      call.socket.getInputStream().transferTo(far.getOutputStream());
    }
  }

  private static SSLContext identity(Path folder) throws Exception {
    Path file = folder.resolve("keys.p12");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-keystore",
                file.toString()));
    command.addAll(
        List.of(
            "-genkeypair -alias a -keyalg EC -storepass testing -dname CN=guide.test -ext san=dns:guide.test"
                .split(" ")));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    KeyStore store = KeyStore.getInstance(file.toFile(), "testing".toCharArray());
    Files.writeString(
        folder.resolve("authority.pem"),
        "-----BEGIN CERTIFICATE-----\n"
            + Base64.getMimeEncoder().encodeToString(store.getCertificate("a").getEncoded())
            + "\n-----END CERTIFICATE-----\n");
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, "testing".toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }
}
