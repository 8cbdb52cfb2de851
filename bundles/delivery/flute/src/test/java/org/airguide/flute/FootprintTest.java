package org.airguide.flute;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.airguide.flute.AlcPackets.FLOW;
import static org.airguide.flute.AlcPackets.NOW;
import static org.airguide.flute.AlcPackets.data;
import static org.airguide.flute.AlcPackets.extFdt;
import static org.airguide.flute.AlcPackets.file;
import static org.airguide.flute.AlcPackets.fti;
import static org.airguide.flute.AlcPackets.round;
import static org.airguide.flute.AlcPackets.table;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.airguide.api.delivery.Session;
import org.airguide.api.delivery.SessionRequest;
import org.airguide.fec.FecSchemes;
import org.airguide.flute.send.FluteSender;
import org.airguide.flute.send.OutgoingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Heap and allocation. What needs a small heap runs in a process of its own, from {@link #main}.
 */
class FootprintTest {

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"large, 200000000", "flood, 5000000"})
  void receivesWithASixteenMegabyteHeap(String scenario, String expected) throws Exception {
    assertThat(inSmallHeap(scenario)).isEqualTo(expected);
  }

  /** The block is 21 MB, so it is decoded in stripes from the spool. */
  @Test
  void decodesABlockLargerThanTheHeap() throws Exception {
    FluteSender sender =
        FluteSender.builder(1)
            .fec(FecSchemes.raptorQ(Integer.MAX_VALUE), 10)
            .blockSymbols(15_000)
            .build();
    sender.add(OutgoingFile.of("a", AlcPackets.random(1, 21_000_000)));
    try (DataOutputStream out =
        new DataOutputStream(
            new BufferedOutputStream(Files.newOutputStream(folder.resolve("packets"))))) {
      for (int sent = 1; sender.next(NOW); sent++) {
        if (sent % 20 != 0) {
          out.writeShort(sender.datagram().remaining());
          out.write(sender.datagram().array(), 0, sender.datagram().remaining());
        }
      }
    }
    assertThat(inSmallHeap("packets")).isEqualTo("21000000");
  }

  /** Once an object is under way, and for all its repeats and those of its FDT. */
  @Test
  void allocatesNothingPerPacket() throws IOException {
    FluteSender sender = FluteSender.builder(1).tableInterval(50).build();
    sender.add(OutgoingFile.of("a", AlcPackets.random(1, 14_000_000)));
    ByteBuffer[] packets =
        round(sender, NOW).stream().map(ByteBuffer::wrap).toArray(ByteBuffer[]::new);
    try (FolderSpool spool = FolderSpool.in(folder)) {
      FluteRig rig = new FluteRig(builder -> builder.spool(spool));
      allocatedBy(rig, packets, 0, 2000);
      long first = allocatedBy(rig, packets, 2000, 10_000);
      allocatedBy(rig, packets, 10_000, packets.length);
      long repeat = allocatedBy(rig, packets, 0, packets.length);
      assertThat(rig.heard.objects).hasSize(1);
      // The smallest object takes 16 bytes.
      assertThat(first).as("bytes for 8,000 packets").isLessThan(8000);
      assertThat(repeat).as("bytes for a repeated round").isLessThan(1000);
    }
  }

  /** Prints the length of each object received. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[1]);
    try (FolderSpool spool = FolderSpool.in(folder);
        FluteReceiver receiver =
            FluteReceiver.builder((code, where, detail) -> {}).spool(spool).build()) {
      receiver.subscribe(
          SessionRequest.flute(Session.anyOn(FLOW)), object -> System.out.print(object.length()));
      switch (arguments[0]) {
        case "large" -> send(receiver, folder.resolve("file"), 200_000_000, 0);
        case "flood" -> send(receiver, folder.resolve("file"), 5_000_000, 12);
        default -> play(receiver, folder.resolve("packets"));
      }
    }
  }

  private static void send(FluteReceiver receiver, Path file, int length, int junkPerPacket)
      throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int part = 0; part < length / 500_000; part++) {
        out.write(AlcPackets.random(part, 500_000));
      }
    }
    try (FileChannel content = FileChannel.open(file)) {
      FluteSender sender = FluteSender.builder(1).build();
      sender.add(OutgoingFile.of("file", content));
      for (int sent = 0; sender.next(NOW); sent++) {
        receiver.accept(FLOW, sender.datagram());
        for (int i = 0; i < junkPerPacket; i++) {
          receiver.accept(FLOW, ByteBuffer.wrap(junk(sent * junkPerPacket + i)));
        }
      }
    }
  }

  private static void play(FluteReceiver receiver, Path packets) throws IOException {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(packets)))) {
      while (in.available() > 0) {
        receiver.accept(FLOW, ByteBuffer.wrap(in.readNBytes(in.readUnsignedShort())));
      }
    }
  }

  /** The start of something that never finishes, in one of 200 sessions. */
  private static byte[] junk(int number) {
    int toi = 10 + number;
    byte[] packet =
        switch (number % 6) {
          case 0 -> data(toi, fti(2_000_000, 1000, 2000), 0, 1999, new byte[1000]);
          case 1 -> data(toi, fti(60_000_000, 1, 60_000), 999, 59_999, new byte[1]);
          case 2 -> data(toi, 0, 0, "no coding");
          case 3 -> data(0, extFdt(number) + fti(9000, 1000, 9), 0, 0, new byte[1000]);
          case 4 -> table(number, file(toi, "x".repeat(2000), "Content-Length='99'"));
          default -> data(toi, fti(8, 4, 2), 0, 0, new byte[4]);
        };
    packet[11] = (byte) (1 + number / 6 % 200);
    return packet;
  }

  private String inSmallHeap(String scenario) throws Exception {
    Process child =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx16m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                FootprintTest.class.getName(),
                scenario,
                folder.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), UTF_8);
    assertThat(child.waitFor()).as(output).isZero();
    return output;
  }

  private static long allocatedBy(FluteRig rig, ByteBuffer[] packets, int from, int to) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = from; i < to; i++) {
      rig.receiver.accept(FLOW, packets[i]);
    }
    return threads.getCurrentThreadAllocatedBytes() - before;
  }
}
