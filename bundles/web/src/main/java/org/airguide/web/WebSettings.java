package org.airguide.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.wire.SettingValues;
import org.airguide.wire.Streams;

/**
 * The settings of {@code org.airguide.web}. A wrong one is an IllegalArgumentException that names
 * it.
 */
final class WebSettings {
  private static final int SHORTEST_TOKEN = 16;
  private static final int LONGEST_TOKEN_FILE = 1024;

  final InetAddress address;
  final int port;

  /** Empty if none is asked for. */
  final String token;

  final Set<String> hosts;
  final boolean remotePictures;

  WebSettings(Map<String, ?> settings) {
    SettingValues values = new SettingValues(settings);
    values.required("port");
    port = (int) values.number("port", 0, 0, 65_535);
    String name = values.text("address", "127.0.0.1");
    address = Flow.address(name.equalsIgnoreCase("localhost") ? "127.0.0.1" : name);
    hosts =
        values.list("hosts").stream()
            .map(host -> host.toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
    remotePictures = values.flag("remotePictures", false);
    String file = values.text("tokenFile", "");
    token = file.isEmpty() ? "" : read(Paths.get(file));
    if (token.isEmpty() && !address.isLoopbackAddress()) {
      throw new IllegalArgumentException(
          "others can reach "
              + name
              + ", so it needs a token: give --token-file, or set tokenFile");
    }
  }

  private static String read(Path file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = Streams.readAll(Streams.limited(in, LONGEST_TOKEN_FILE, "a token"));
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "the token file "
              + file
              + (Files.exists(file) ? " cannot be read: " + e.getMessage() : " does not exist"),
          e);
    }
    // Windows tools save UTF-16, or UTF-8 with a byte-order mark.
    boolean wide = bytes.length >= 2 && (bytes[0] & bytes[1] & 0xFE) == 0xFE;
    String token =
        new String(bytes, wide ? StandardCharsets.UTF_16 : UTF_8).replace("\uFEFF", "").trim();
    if (token.length() < SHORTEST_TOKEN || !token.matches("[!-~]+")) {
      throw new IllegalArgumentException(
          "the token in "
              + file
              + " must be one word of "
              + SHORTEST_TOKEN
              + " or more ASCII characters");
    }
    return token;
  }
}
