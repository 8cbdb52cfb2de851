package org.airguide.trim;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.airguide.base.bytes.BoundedStreams;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Packs jars anew, in place and to the same bytes each time. They lose the entries of folders, the
 * files that are only for people and build tools, and the names of local variables. They keep every
 * class, its line numbers, and their licences. A signed jar is left as it is.
 */
public final class JarTrimmer {
  private static final Pattern UNREAD =
      Pattern.compile(
          ".*/|OSGI-OPT/.*|xmlns/.*\\.xsd"
              + "|META-INF/(DEPENDENCIES|changelog\\.txt|maven/.*/pom\\.xml|native-image/.*)");
  private static final Pattern SIGNATURE = Pattern.compile("META-INF/[^/]*\\.SF");

  /** A zip file holds local time. */
  private static final long TIME =
      LocalDateTime.of(2020, 1, 1, 12, 0).atZone(ZoneId.systemDefault()).toInstant().toEpochMilli();

  private JarTrimmer() {}

  /** Takes the jars as one path. */
  public static void main(String[] arguments) throws IOException {
    for (String jar : arguments[0].split(File.pathSeparator, -1)) {
      trim(Paths.get(jar));
    }
  }

  static void trim(Path jar) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (ZipFile zip = new ZipFile(jar.toFile());
        ZipOutputStream out = new ZipOutputStream(packed)) {
      List<ZipEntry> entries = new ArrayList<>(Collections.list(zip.entries()));
      if (entries.stream().anyMatch(entry -> SIGNATURE.matcher(entry.getName()).matches())) {
        return;
      }
      entries.removeIf(entry -> UNREAD.matcher(entry.getName()).matches());
      // A jar that is read as a stream must start with its manifest.
      entries.sort(
          Comparator.comparing((ZipEntry entry) -> !entry.getName().equals(JarFile.MANIFEST_NAME))
              .thenComparing(ZipEntry::getName));
      out.setLevel(Deflater.BEST_COMPRESSION);
      for (ZipEntry entry : entries) {
        try (InputStream in = zip.getInputStream(entry)) {
          byte[] bytes = BoundedStreams.readAll(in);
          String name = entry.getName();
          add(out, name, name.endsWith(".class") ? withoutVariableNames(bytes) : bytes);
        }
      }
    }
    Files.write(jar, packed.toByteArray());
  }

  /** An entry whose sizes are known before it is written needs no data descriptor after it. */
  private static void add(ZipOutputStream out, String name, byte[] bytes) throws IOException {
    ByteArrayOutputStream deflated = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(Deflater.BEST_COMPRESSION, true);
    try (OutputStream trial = new DeflaterOutputStream(deflated, deflater)) {
      trial.write(bytes);
    } finally {
      deflater.end();
    }
    CRC32 crc = new CRC32();
    crc.update(bytes);
    ZipEntry entry = new ZipEntry(name);
    entry.setTime(TIME);
    entry.setSize(bytes.length);
    entry.setCompressedSize(deflated.size());
    entry.setCrc(crc.getValue());
    out.putNextEntry(entry);
    out.write(bytes);
  }

  private static byte[] withoutVariableNames(byte[] classFile) {
    // Given no reader, the writer makes a new constant pool, which lacks the names.
    ClassWriter writer = new ClassWriter(0);
    new ClassReader(classFile).accept(new VariableNameFilter(writer), 0);
    byte[] rewritten = writer.toByteArray();
    return rewritten.length < classFile.length ? rewritten : classFile;
  }

  private static final class VariableNameFilter extends ClassVisitor {
    VariableNameFilter(ClassVisitor next) {
      super(Opcodes.ASM9, next);
    }

    @Override
    public MethodVisitor visitMethod(
        int access,
        String name,
        String descriptor,
        @Nullable String signature,
        String @Nullable [] exceptions) {
      return new MethodVisitor(
          Opcodes.ASM9, super.visitMethod(access, name, descriptor, signature, exceptions)) {
        @Override
        public void visitLocalVariable(
            String variable, String type, String generic, Label start, Label end, int index) {
          // Left out.
        }
      };
    }
  }
}
