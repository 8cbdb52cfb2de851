package org.airguide.release;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.io.DurableFiles;
import org.airguide.base.text.Pem;
import org.airguide.update.tuf.CanonicalJson;
import org.airguide.update.tuf.SignatureScheme;

/** A folder of private keys. It need hold only those of the roles that a task signs for. */
final class SigningKeys {
  private static final String ROOT = "root.json";

  private final Path folder;
  private final Map<String, SigningKey> byId = new HashMap<>();

  SigningKeys(Path folder) throws IOException {
    this.folder = folder;
    if (!Files.exists(folder)) {
      return;
    }
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, "*.pem")) {
      for (Path file : files) {
        try (InputStream in = Files.newInputStream(file)) {
          SigningKey signer = new SigningKey(Pem.key(BoundedStreams.readUpTo(in, 1 << 14)));
          byId.put(signer.id, signer);
        } catch (GeneralSecurityException e) {
          throw new IOException(
              file + " is no unencrypted Ed25519 or P-256 private key in PKCS #8", e);
        }
      }
    }
  }

  /** Fails if they are some repository's keys already. */
  void requireUnused() throws IOException {
    if (Files.exists(folder.resolve(ROOT))) {
      throw new IOException(folder + " has the keys of a repository already");
    }
  }

  void keepFirstRoot(byte[] root) throws IOException {
    DurableFiles.replace(folder.resolve(ROOT), out -> out.write(root));
    if (allowing("rw-------").length > 0) {
      Files.setPosixFilePermissions(
          folder.resolve(ROOT), PosixFilePermissions.fromString("rw-------"));
    }
  }

  /** The root that a repository must descend from, for these keys to sign in it. */
  byte[] firstRoot() throws IOException {
    if (!Files.exists(folder.resolve(ROOT))) {
      throw new IOException(folder + " has no " + ROOT + ", which 'init' wrote beside the keys");
    }
    return Files.readAllBytes(folder.resolve(ROOT));
  }

  /** Makes a key, in a file that only its owner can ever read. */
  SigningKey create(String role, SignatureScheme scheme) throws IOException {
    SigningKey signer = SigningKey.generate(scheme);
    Files.createDirectories(folder, allowing("rwx------"));
    Path file =
        Files.createFile(
            folder.resolve(role + "-" + signer.id.substring(0, 12) + ".pem"),
            allowing("rw-------"));
    try (FileOutputStream out = new FileOutputStream(file.toFile())) {
      out.write(Pem.write("PRIVATE KEY", signer.der).getBytes(ISO_8859_1));
      out.getFD().sync();
    }
    DurableFiles.syncFolder(folder);
    byId.put(signer.id, signer);
    return signer;
  }

  /**
   * Signs with every key at hand that these roots name for the role, and fails if that is too few.
   */
  byte[] sign(CanonicalJson signed, List<CanonicalJson> roots) throws IOException {
    String role = signed.text("_type");
    Map<String, CanonicalJson> signatures = new TreeMap<>();
    for (CanonicalJson root : roots) {
      CanonicalJson entry = root.object("roles").object(role);
      int count = 0;
      for (String id : entry.list("keyids", String.class)) {
        SigningKey signer = byId.get(id);
        if (signer != null) {
          signatures.put(id, signer.sign(signed));
          count++;
        }
      }
      if (count < entry.number("threshold", 1)) {
        throw new IOException(
            folder
                + " has "
                + count
                + " of the "
                + entry.number("threshold", 1)
                + " "
                + role
                + " keys that are needed");
      }
    }
    return CanonicalJson.EMPTY
        .with("signed", signed)
        .with("signatures", new ArrayList<>(signatures.values()))
        .json();
  }

  private FileAttribute<?>[] allowing(String permissions) {
    return folder.getFileSystem().supportedFileAttributeViews().contains("posix")
        ? new FileAttribute<?>[] {
          PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
        }
        : new FileAttribute<?>[0];
  }
}
