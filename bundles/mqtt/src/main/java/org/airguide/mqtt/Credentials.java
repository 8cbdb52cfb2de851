package org.airguide.mqtt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Collections.singletonList;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.airguide.wire.ByteReader;
import org.airguide.wire.ByteWriter;
import org.airguide.wire.MalformedException;
import org.airguide.wire.SettingValues;
import org.airguide.wire.Streams;
import org.airguide.wire.xml.Values;

/** Makes TLS sockets from certificates and a key, in the files that OpenSSL writes. */
final class Credentials {
  private static final int MAX_FILE = 1 << 20;
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----([^-]*)-----END");

  private Credentials() {}

  /** Throws {@link IllegalArgumentException}, naming the setting that is wrong. */
  static SSLSocketFactory read(SettingValues values) {
    String setting = "trust";
    try {
      TrustManager[] trust =
          values.text(setting, "").isEmpty() ? null : trust(file(values, setting));
      setting = "certificate";
      KeyManager[] keys = null;
      if (!(values.text(setting, "") + values.text("key", "")).isEmpty()) {
        byte[] bytes = file(values, setting);
        char[] password = values.text("keyPassword", "").toCharArray();
        KeyStore store = KeyStore.getInstance("PKCS12");
        if (values.text("key", "").isEmpty() && !text(bytes).contains("-----BEGIN")) {
          store.load(new ByteArrayInputStream(bytes), password);
        } else {
          Certificate[] chain = certificates(bytes).toArray(new Certificate[0]);
          setting = values.text("key", "").isEmpty() ? setting : "key";
          password = "in memory".toCharArray();
          store.load(null, null);
          store.setKeyEntry(
              "unit", key(file(values, setting), chain[0].getPublicKey()), password, chain);
        }
        KeyManagerFactory factory =
            KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        factory.init(store, password);
        keys = factory.getKeyManagers();
      }
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys, trust, null);
      return context.getSocketFactory();
    } catch (IOException | GeneralSecurityException e) {
      String cause =
          e instanceof java.nio.file.FileSystemException ? "it cannot be opened" : e.getMessage();
      throw new IllegalArgumentException(
          setting + ": " + values.text(setting, "") + ": " + cause, e);
    }
  }

  private static TrustManager[] trust(byte[] bytes) throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    for (Certificate certificate : certificates(bytes)) {
      store.setCertificateEntry("authority-" + store.size(), certificate);
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  private static List<Certificate> certificates(byte[] bytes)
      throws IOException, GeneralSecurityException {
    List<byte[]> blocks = new ArrayList<>();
    for (Matcher block = BLOCK.matcher(text(bytes)); block.find(); ) {
      if (block.group(1).equals("CERTIFICATE")) {
        blocks.add(decode(block));
      }
    }
    if (blocks.isEmpty() && (bytes.length == 0 || bytes[0] != 0x30)) {
      throw new MalformedException("it holds no certificate");
    }
    List<Certificate> all = new ArrayList<>();
    for (byte[] block : blocks.isEmpty() ? singletonList(bytes) : blocks) {
      all.add(
          CertificateFactory.getInstance("X.509")
              .generateCertificate(new ByteArrayInputStream(block)));
    }
    return all;
  }

  /** The JDK reads PKCS #8 alone, so a key of PKCS #1 or SEC 1 is put in that wrapping. */
  private static PrivateKey key(byte[] bytes, java.security.PublicKey partner)
      throws IOException, GeneralSecurityException {
    if (text(bytes).contains("ENCRYPTED")) {
      throw new MalformedException(
          "it is encrypted; give a PKCS #12 file as certificate, with keyPassword");
    }
    for (Matcher block = BLOCK.matcher(text(bytes)); block.find(); ) {
      if (block.group(1).endsWith("PRIVATE KEY")) {
        byte[] der = decode(block);
        if (!block.group(1).equals("PRIVATE KEY")) {
          der = wrap(0x30, new byte[] {2, 1, 0}, algorithmOf(partner), wrap(4, der));
        }
        try {
          return KeyFactory.getInstance(partner.getAlgorithm())
              .generatePrivate(new PKCS8EncodedKeySpec(der));
        } catch (GeneralSecurityException e) {
          throw new MalformedException(
              "it is no " + partner.getAlgorithm() + " key, as the certificate's is", e);
        }
      }
    }
    throw new MalformedException("it holds no private key in PEM");
  }

  /** The first field of a SubjectPublicKeyInfo (RFC 5280 4.1), which a PrivateKeyInfo has too. */
  private static byte[] algorithmOf(java.security.PublicKey key) throws MalformedException {
    ByteReader in = new ByteReader(key.getEncoded());
    in.skip(1);
    int length = in.u8();
    in.skip(length < 0x80 ? 1 : 1 + (length & 0x7F));
    return wrap(0x30, in.bytes(in.u8()));
  }

  private static byte[] wrap(int tag, byte[]... parts) {
    int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
    ByteWriter out = new ByteWriter().u8(tag);
    int width = length < 0x80 ? 0 : length < 0x100 ? 1 : length < 0x10000 ? 2 : 3;
    out.u8(width == 0 ? length : 0x80 | width).unsigned(width, width == 0 ? 0 : length);
    Arrays.stream(parts).forEach(out::bytes);
    return out.toByteArray();
  }

  private static byte[] decode(Matcher block) throws MalformedException {
    return Values.base64(block.group(2))
        .orElseThrow(() -> new MalformedException("its PEM is damaged"));
  }

  /** An editor may have saved it as UTF-16. */
  private static String text(byte[] bytes) {
    return new String(bytes, ISO_8859_1).replace("\0", "");
  }

  private static byte[] file(SettingValues values, String setting) throws IOException {
    try (InputStream in = Files.newInputStream(Paths.get(values.required(setting)))) {
      return Streams.readAll(Streams.limited(in, MAX_FILE, "a certificate or key"));
    }
  }
}
