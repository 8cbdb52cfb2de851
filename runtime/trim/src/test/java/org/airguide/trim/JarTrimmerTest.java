package org.airguide.trim;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

class JarTrimmerTest {
  @TempDir Path folder;

  /** A class whose method throws at line 42, and names its one variable. */
  private static byte[] thrower() {
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    writer.visit(Opcodes.V1_8, Opcodes.ACC_PUBLIC, "Thrower", null, "java/lang/Object", null);
    writer.visitSource("Thrower.java", null);
    MethodVisitor method =
        writer.visitMethod(Opcodes.ACC_PUBLIC | Opcodes.ACC_STATIC, "fail", "(I)V", null, null);
    Label start = new Label();
    Label end = new Label();
    method.visitLabel(start);
    method.visitLineNumber(42, start);
    method.visitInsn(Opcodes.ACONST_NULL);
    method.visitInsn(Opcodes.ATHROW);
    method.visitLabel(end);
    method.visitLocalVariable("aVariable", "I", null, start, end, 0);
    method.visitMaxs(0, 0);
    return writer.toByteArray();
  }

  private Path jar(String file, long time, String... names) throws IOException {
    Path jar = folder.resolve(file);
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
      for (String name : names) {
        ZipEntry entry = new ZipEntry(name);
        entry.setTime(time);
        out.putNextEntry(entry);
        out.write(name.endsWith(".class") ? thrower() : new byte[0]);
      }
    }
    return jar;
  }

  @Test
  void aClassKeepsItsLineNumbersAndLosesItsVariablesNames() throws Exception {
    Path jar = jar("a.jar", 0, "Thrower.class");
    JarTrimmer.trim(jar);
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()});
        InputStream in = loader.getResourceAsStream("Thrower.class")) {
      assertThat(new String(in.readAllBytes(), ISO_8859_1)).doesNotContain("aVariable");
      Throwable thrown =
          catchThrowable(
              () -> loader.loadClass("Thrower").getMethod("fail", int.class).invoke(null, 1));
      assertThat(thrown.getCause().getStackTrace()[0]).hasToString("Thrower.fail(Thrower.java:42)");
    }
  }

  @Test
  void whatIsReadStaysAndTheBytesDependOnNothingElse() throws IOException {
    String manifest = "META-INF/MANIFEST.MF";
    String licence = "META-INF/LICENSE";
    String version = "META-INF/maven/g/a/pom.properties";
    Path one = jar("a.jar", 0, licence, version, manifest, "org/", "OSGI-OPT/src/A.java");
    Path other = jar("b.jar", 1L << 40, manifest, "META-INF/maven/g/a/pom.xml", version, licence);
    JarTrimmer.trim(one);
    JarTrimmer.trim(other);
    assertThat(one).hasSameBinaryContentAs(other);
    try (ZipFile zip = new ZipFile(one.toFile())) {
      assertThat(zip.stream().map(ZipEntry::getName)).containsExactly(manifest, licence, version);
    }
  }

  @Test
  void aSignedJarIsLeftAsItIs() throws IOException {
    Path jar = jar("a.jar", 0, "META-INF/", "META-INF/KEY.SF", "Thrower.class");
    byte[] before = Files.readAllBytes(jar);
    JarTrimmer.trim(jar);
    assertThat(jar).hasBinaryContent(before);
  }
}
