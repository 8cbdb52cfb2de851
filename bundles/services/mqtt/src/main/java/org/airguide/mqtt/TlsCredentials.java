package org.airguide.mqtt;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Paths;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import org.airguide.base.bytes.ByteReader;
import org.airguide.base.bytes.ByteWriter;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.settings.SettingValues;
import org.airguide.base.text.Pem;

/** Makes TLS sockets from certificates and a key, in the files that OpenSSL writes. */
final class TlsCredentials {
  private TlsCredentials() {}

  /** Gives nothing if a file cannot be used, and rejects its setting. */
  static Optional<SSLSocketFactory> read(SettingValues values) {
    String setting = "trust";
    try {
      TrustManager[] trust =
          values.text(setting).isEmpty() ? null : Pem.trust(file(values, setting));
      setting = "certificate";
      KeyManager[] keys = null;
      if (!(values.text(setting) + values.text("key")).isEmpty()) {
        byte[] bytes = file(values, setting);
        char[] password = values.secret("keyPassword").toCharArray();
        KeyStore store = KeyStore.getInstance("PKCS12");
        if (values.text("key").isEmpty() && !Pem.mentions(bytes, "-----BEGIN")) {
          store.load(new ByteArrayInputStream(bytes), password);
        } else {
          Certificate[] chain = Pem.certificates(bytes).toArray(new Certificate[0]);
          setting = values.text("key").isEmpty() ? setting : "key";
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
      return Optional.of(context.getSocketFactory());
    } catch (IOException | GeneralSecurityException e) {
      values.reject(setting, setting + ": " + values.text(setting) + ": " + e.getMessage());
      return Optional.empty();
    }
  }

  /** The JDK reads PKCS #8 alone, so a key of PKCS #1 or SEC 1 is put in that wrapping. */
  private static PrivateKey key(byte[] bytes, java.security.PublicKey partner)
      throws IOException, GeneralSecurityException {
    if (Pem.mentions(bytes, "ENCRYPTED")) {
      throw new MalformedException(
          "it is encrypted; give a PKCS #12 file as certificate, with keyPassword");
    }
    List<byte[]> keys = Pem.blocks(bytes, "PRIVATE KEY");
    for (byte[] bare : Pem.blocks(bytes, ".+ PRIVATE KEY")) {
      keys.add(wrap(0x30, new byte[] {2, 1, 0}, algorithmOf(partner), wrap(4, bare)));
    }
    if (keys.isEmpty()) {
      throw new MalformedException("it holds no private key in PEM");
    }
    try {
      return KeyFactory.getInstance(partner.getAlgorithm())
          .generatePrivate(new PKCS8EncodedKeySpec(keys.get(0)));
    } catch (GeneralSecurityException e) {
      throw new MalformedException(
          "it is no " + partner.getAlgorithm() + " key, as the certificate's is", e);
    }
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

  private static byte[] file(SettingValues values, String setting) throws IOException {
    if (!values.isSet(setting)) {
      throw new IOException("it must be set");
    }
    return Pem.load(Paths.get(values.text(setting)));
  }
}
