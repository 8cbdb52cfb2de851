package org.airguide.tests.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.tests.AirguideProcess;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
    airguide
        .shell(
            TestEnvironment.program("tv_validate_file") + " --dtd-file \"$1\" guide.xml",
            TestEnvironment.shared("specs/xmltv.dtd"))
        .assertStatus(0);
    assertThat(Files.readAllLines(feed))
        .filteredOn(line -> line.contains("<programme "))
        .hasSize(488);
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
}
