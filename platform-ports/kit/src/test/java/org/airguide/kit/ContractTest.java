package org.airguide.kit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.airguide.api.bearer.Flow;
import org.airguide.base.settings.SettingValues;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;
import org.airguide.dvbh.source.FileDriver;
import org.airguide.dvbh.source.LinuxDriver;
import org.airguide.dvbh.source.UdpDriver;
import org.airguide.fixtures.Await;
import org.airguide.fixtures.Hex;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.fixtures.TestEnvironment;
import org.airguide.ip.IpBearer;
import org.airguide.kit.example.ExampleDriver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ContractTest {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private final List<Thread> feeders = new ArrayList<>();
  private final RecordedFindings findings = new RecordedFindings();
  @TempDir Path folder;

  private interface Feed {
    void send(byte[] sevenPackets) throws IOException;
  }

  /** Plays the signal over and over, at about half its rate. */
  private void feed(Feed feed) throws IOException {
    byte[] stream = SampleMultiplex.of(1);
    inBackground(
        () -> {
          for (int at = 0; ; at = (at + 1316) % (stream.length / 1316 * 1316)) {
            feed.send(Arrays.copyOfRange(stream, at, at + 1316));
            Thread.sleep(4);
          }
        });
  }

  private void inBackground(Callable<?> task) {
    Thread thread = new Thread(new FutureTask<>(task));
    feeders.add(thread);
    thread.start();
  }

  @AfterEach
  void stopFeeding() throws InterruptedException {
    for (Thread feeder : feeders) {
      feeder.interrupt();
      feeder.join();
    }
  }

  private Path pipe() throws Exception {
    Path pipe = folder.resolve("dvr0");
    assertThat(
            new ProcessBuilder(TestEnvironment.program("mkfifo"), pipe.toString())
                .start()
                .waitFor())
        .isZero();
    return pipe;
  }

  private Path fedPipe() throws Exception {
    Path pipe = pipe();
    FileChannel channel = FileChannel.open(pipe, StandardOpenOption.READ, StandardOpenOption.WRITE);
    feed(packets -> channel.write(ByteBuffer.wrap(packets)));
    return pipe;
  }

  @Test
  void theEmulatedTunerKeepsIt() throws Exception {
    assertThat(TunerContract.check(SampleMultiplex.tuner("emulated"), PATIENCE)).isEmpty();
  }

  @Test
  void theFileDriverKeepsItOnAFileAndOnAPipe() throws Exception {
    assertThat(
            TunerContract.check(
                new FileDriver(
                    Map.of("path", Files.write(folder.resolve("a.ts"), SampleMultiplex.of(1))),
                    SettingValues.STRICT),
                PATIENCE))
        .isEmpty();
    assertThat(
            TunerContract.check(
                new FileDriver(Map.of("path", fedPipe()), SettingValues.STRICT), PATIENCE))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "'',''",
    "80210001 00000000 00000001,''",
    "b1210001 00000000 00000001 00000002 bede0001 47474747,474703"
  })
  void theUdpDriverKeepsItBareAndInRtp(String header, String padding) throws Exception {
    InetSocketAddress target;
    try (DatagramChannel probe =
        DatagramChannel.open().bind(new InetSocketAddress(Flow.address("127.0.0.1"), 0))) {
      target = (InetSocketAddress) probe.getLocalAddress();
    }
    try (DatagramChannel sender = DatagramChannel.open()) {
      feed(
          packets ->
              sender.send(ByteBuffer.wrap(Hex.bytes(header + Hex.of(packets) + padding)), target));
      TunerDriver driver =
          new UdpDriver(
              Map.of("address", "udp://127.0.0.1:" + target.getPort()),
              new IpBearer(findings, Map.of()),
              SettingValues.STRICT);
      try (Tuner tuner = driver.open()) {
        assertThat(tuner.read(new byte[1 << 20]) % 1316).as("nothing of RTP is left").isZero();
      }
      // The IP bearer's thread, which is not the driver's, has started by now.
      assertThat(TunerContract.check(driver, PATIENCE)).isEmpty();
    }
  }

  @Test
  void theLinuxDriverKeepsItWithAPipeForItsDeviceAndAScriptForItsZap() throws Exception {
    Path zap =
        Files.writeString(
            folder.resolve("zap"),
            "#!/bin/sh\necho \"$1 $2 $5 $6 $7 $8 $9\" >> \"$0.calls\"\ncat \"$4\" >> \"$0.calls\"\nexec sleep 600\n");
    assertThat(zap.toFile().setExecutable(true)).isTrue();
    TunerDriver driver =
        new LinuxDriver(
            Map.of(
                "device", fedPipe(), "zap", zap, "adapter", 2, "frequency", SampleMultiplex.HOME),
            SettingValues.STRICT);
    assertThat(TunerContract.check(driver, PATIENCE)).isEmpty();
    assertThat(folder.resolve("zap.calls"))
        .content()
        .contains(
            "-a 2 -s -s -P -r airguide\n[airguide]",
            "FREQUENCY = 650000000",
            "FREQUENCY = 999000000");
    assertThat(ProcessHandle.current().children().filter(ProcessHandle::isAlive)).isEmpty();
  }

  /**
   * The real program gets as far as the adapter, which it only looks for after reading the channel.
   */
  @Test
  void theRealZapTakesTheLinuxDriversOptionsAndChannelFile() throws Exception {
    TunerDriver driver =
        new LinuxDriver(
            Map.of(
                "device",
                pipe(),
                "zap",
                TestEnvironment.program("dvbv5-zap"),
                "adapter",
                255,
                "frequency",
                SampleMultiplex.HOME),
            SettingValues.STRICT);
    try (Tuner tuner = driver.open()) {
      Await.until(
          "it has ended",
          () -> ProcessHandle.current().children().noneMatch(ProcessHandle::isAlive));
      Await.until(
          "the driver has noticed", () -> catchThrowable(() -> tuner.filter(Set.of())) != null);
      assertThatThrownBy(() -> tuner.filter(Set.of())).hasMessageContaining("demux device node");
    }
  }

  @Test
  void theExampleOfTheManualKeepsIt() throws Exception {
    String source =
        Files.readString(
            TestEnvironment.root()
                .resolve(
                    "platform-ports/kit/src/test/java/org/airguide/kit/example/ExampleDriver.java"));
    assertThat(source.lines()).hasSizeLessThan(100);
    assertThat(TestEnvironment.root().resolve("docs/porting.md"))
        .content()
        .contains(source.substring(source.indexOf("/**")));
    try (TunerDaemon daemon = new TunerDaemon(SampleMultiplex.tuner("hardware"))) {
      assertThat(TunerContract.check(new ExampleDriver(Map.of("port", daemon.port())), PATIENCE))
          .isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "filter,no PAT came at first",
    "read,read threw java.io.IOException: on purpose",
    "close,a waiting read went on after close",
    "sleep,did not wake after a sleep",
    "tune,threads outlived close: [stray]"
  })
  void aBrokenDriverIsCaught(String broken, String breach) throws Exception {
    EmulatedTuner sound = SampleMultiplex.tuner("sound");
    CountDownLatch over = new CountDownLatch(1);
    List<Tuner> opened = new ArrayList<>();
    TunerDriver driver =
        FaultyDriver.driver(
            "broken",
            sound,
            (method, tuner) -> {
              opened.add(tuner);
              if (!method.equals(broken)) {
                return true;
              } else if (method.equals("read")) {
                throw new IOException("on purpose");
              } else if (method.equals("sleep")) {
                tuner.sleep(Duration.ofDays(1));
              } else if (method.equals("tune")
                  && over.getCount() == 1
                  && opened.get(0).equals(tuner)) {
                new Thread(() -> assertThatCode(over::await).doesNotThrowAnyException(), "stray")
                    .start();
              }
              return method.equals("tune");
            });
    assertThat(TunerContract.check(driver, Duration.ofSeconds(2)))
        .anyMatch(found -> found.contains(breach));
    over.countDown();
    opened.get(0).close();
  }
}
