package org.airguide.base.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Collections.singletonList;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.MalformedException;

/** Certificates and keys, in the files that OpenSSL writes (RFC 7468). */
public final class Pem {
  private static final int MAX_FILE = 1 << 20;
  private static final Pattern BLOCK =
      Pattern.compile("-----BEGIN ([A-Z0-9 ]+)-----([^-]*)-----END");

  private Pem() {}

  public static byte[] load(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return BoundedStreams.readAll(in, MAX_FILE, "a certificate or key");
    } catch (FileSystemException e) {
      throw new IOException("it cannot be opened", e);
    }
  }

  /** Whether a file has this text. */
  public static boolean mentions(byte[] file, String words) {
    return text(file).contains(words);
  }

  /** The content of each block whose label matches a pattern. */
  public static List<byte[]> blocks(byte[] file, String labels) throws MalformedException {
    List<byte[]> blocks = new ArrayList<>();
    for (Matcher block = BLOCK.matcher(text(file)); block.find(); ) {
      try {
        if (block.group(1).matches(labels)) {
          blocks.add(Base64.getDecoder().decode(block.group(2).replaceAll("\\s", "")));
        }
      } catch (IllegalArgumentException e) {
        throw new MalformedException("its PEM is damaged", e);
      }
    }
    return blocks;
  }

  /** The first key of a file, or no bytes if it has no sound one. */
  public static byte[] key(byte[] file) {
    try {
      return blocks(file, ".*KEY").stream().findFirst().orElse(new byte[0]);
    } catch (MalformedException e) {
      return new byte[0];
    }
  }

  public static String write(String label, byte[] der) {
    String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(der);
    return "-----BEGIN " + label + "-----\n" + lines + "\n-----END " + label + "-----\n";
  }

  /** The certificates of a file in PEM, or the one of a file in DER. */
  public static List<X509Certificate> certificates(byte[] file)
      throws MalformedException, GeneralSecurityException {
    List<byte[]> blocks = blocks(file, "CERTIFICATE");
    if (blocks.isEmpty() && (file.length == 0 || file[0] != 0x30)) {
      throw new MalformedException("it holds no certificate");
    }
    List<X509Certificate> all = new ArrayList<>();
    for (byte[] block : blocks.isEmpty() ? singletonList(file) : blocks) {
      all.add(
          (X509Certificate)
              CertificateFactory.getInstance("X.509")
                  .generateCertificate(new ByteArrayInputStream(block)));
    }
    return all;
  }

  /** Accepts what the certificates of a file vouch for, and nothing else. */
  public static TrustManager[] trust(byte[] file) throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    for (X509Certificate certificate : certificates(file)) {
      store.setCertificateEntry("authority-" + store.size(), certificate);
    }
    TrustManagerFactory factory =
        TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(store);
    return factory.getTrustManagers();
  }

  /** An editor may have saved it as UTF-16. */
  private static String text(byte[] file) {
    return new String(file, ISO_8859_1).replace("\0", "");
  }
}
