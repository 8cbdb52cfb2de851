package org.airguide.tests.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.airguide.api.guide.Viewer;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.testkit.AnalysedReceiver;
import org.airguide.tests.AirguideProcess;
import org.airguide.xmltv.XmltvWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Runs the manual's script for a daily feed. */
class XmltvRecipeTest {

  @TempDir Path folder;

  @Test
  void theManualsRecipeRefreshesAFeedAndKeepsItWhenARecordingHasNoGuide() throws Exception {
    Matcher script =
        Pattern.compile("(?s)```sh\n(#!/bin/sh.*?)```")
            .matcher(Files.readString(TestEnvironment.root().resolve("docs/web.md")));
    assertThat(script.find()).isTrue();
    Files.writeString(folder.resolve("refresh-guide"), script.group(1));
    Path feed =
        Files.writeString(Files.createDirectory(folder.resolve("feed")).resolve("real.xml"), "old");
    Files.setPosixFilePermissions(feed, PosixFilePermissions.fromString("rw-r-----"));
    Files.createSymbolicLink(folder.resolve("guide.xml"), feed);
    AirguideProcess airguide = new AirguideProcess(folder);
    String refresh = "sh refresh-guide guide.xml cat \"$1\"";
    airguide
        .shell(
            refresh,
            TestEnvironment.shared("data/oma/captures/digicap-2019-01-22/lls-and-esg-only.pcap"))
        .assertStatus(0);
    assertThat(all(validate(feed), "programme")).hasSize(488);
    byte[] good = Files.readAllBytes(feed);
    assertThat(
            airguide
                .shell(refresh, TestEnvironment.shared("data/flute/captures/mad-plain.pcap"))
                .assertStatus(1)
                .err())
        .contains("guide.xml stays as it was");
    assertThat(feed).hasBinaryContent(good);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(feed)))
        .isEqualTo("rw-r-----");
    assertThat(feed.getParent().toFile().list()).containsExactly("real.xml");
  }

  private Path write(Path source, Viewer viewer) throws Exception {
    try (AnalysedReceiver receiver = new AnalysedReceiver().replay(source)) {
      return write(receiver, viewer);
    }
  }

  private Path write(AnalysedReceiver receiver, Viewer viewer) {
    Path file = folder.resolve("out.xml");
    return receiver
        .guide()
        .askArchiveAt(
            AnalysedReceiver.NOON,
            view -> {
              try {
                new XmltvWriter(view, viewer, view.services(viewer)).replace(file);
                return file;
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
  }

  private static Element validate(Path file) throws Exception {
    Process validator =
        new ProcessBuilder(
                TestEnvironment.program("tv_validate_file"),
                "--dtd-file",
                TestEnvironment.shared("specs/xmltv.dtd").toString(),
                file.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(validator.getInputStream().readAllBytes(), UTF_8);
    assertThat(validator.waitFor()).as(said).isZero();
    return parse(file);
  }

  private static Element parse(Path file) throws Exception {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    return factory.newDocumentBuilder().parse(file.toFile()).getDocumentElement();
  }

  private static List<Element> all(Element parent, String name) {
    NodeList nodes = parent.getElementsByTagName(name);
    return IntStream.range(0, nodes.getLength()).mapToObj(i -> (Element) nodes.item(i)).toList();
  }

  private static String time(String iso) {
    return iso.replaceAll("\\D", "") + " +0000";
  }
}
