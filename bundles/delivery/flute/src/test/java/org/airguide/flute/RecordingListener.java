package org.airguide.flute;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.airguide.api.delivery.Loss;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ObjectListener;
import org.airguide.api.delivery.ReceivedObject;

/** A listener that keeps what it hears. */
class RecordingListener implements ObjectListener {
  final List<Item> objects = new CopyOnWriteArrayList<>();
  final List<String> losses = new CopyOnWriteArrayList<>();
  final List<Long> progress = new CopyOnWriteArrayList<>();
  final List<String> tables = new CopyOnWriteArrayList<>();

  record Item(ObjectAddress address, byte[] bytes) {
    String location() {
      return address.entry().location().orElse("-");
    }
  }

  @Override
  public void received(ReceivedObject object) throws IOException {
    objects.add(new Item(object.address(), read(object)));
  }

  @Override
  public void lost(ObjectAddress object, Loss loss) {
    losses.add(object.entry().toi() + " " + loss);
  }

  @Override
  public void progressed(ObjectAddress object, long received, long total) {
    progress.add(received);
  }

  @Override
  public void fileTable(ReceivedObject table, int instanceId) throws IOException {
    tables.add(instanceId + " " + new String(read(table), UTF_8));
  }

  /** Each object as "location=text". */
  List<String> texts() {
    return objects.stream()
        .map(item -> item.location() + "=" + new String(item.bytes, UTF_8))
        .toList();
  }

  /** The bytes of the one object that was heard. */
  byte[] only() {
    assertThat(objects).hasSize(1);
    return objects.get(0).bytes;
  }

  private static byte[] read(ReceivedObject object) throws IOException {
    try (InputStream in = object.open()) {
      byte[] bytes = in.readAllBytes();
      assertThat(object.length()).isEqualTo(bytes.length);
      return bytes;
    }
  }
}
