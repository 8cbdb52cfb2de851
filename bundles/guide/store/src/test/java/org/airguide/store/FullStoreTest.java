package org.airguide.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.block.ProgrammeSlot;
import org.airguide.store.read.QueryTime;
import org.airguide.store.write.StoreWriter;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Eviction is most needed when no page is left for what it has to write. */
class FullStoreTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void whatIsOverGoesFromAStoreThatIsAtItsLimit(boolean expires, @TempDir Path folder)
      throws IOException {
    try (GuideStore store = GuideStore.open(folder, 1 << 20, new RecordedFindings())) {
      StoreWriter writer = store.writer();
      Span validity = expires ? new Span(null, Instant.ofEpochSecond(120)) : Span.ALWAYS;
      for (int count = 512; count > 0; ) {
        try {
          int some = count;
          writer.atomically(() -> offer(writer, some, validity));
          writer.commit();
        } catch (StoreException full) {
          writer.rollBack();
          count /= 2;
        }
      }
      assertThat(writer.eviction().isNearlyFull()).isTrue();

      Instant later = Instant.ofEpochSecond(1000);
      writer.atomically(() -> writer.eviction().dropExpired(later));
      writer.atomically(() -> writer.eviction().dropPast(later));
      writer.commit();

      assertThat(writer.eviction().isNearlyFull()).isFalse();
      assertThat(writer.sql.number("SELECT sum(gone) FROM block"))
          .isGreaterThan(2000)
          .isEqualTo(writer.sql.number("SELECT sum(held) FROM block"));
    }
  }

  private void offer(StoreWriter writer, int count, Span validity) throws IOException {
    for (int i = 0; i < count; i++) {
      Key key = new Key("origin", Long.toHexString(random.nextLong()));
      byte[] bytes = new byte[200];
      random.nextBytes(bytes);
      ProgrammeSlot slot = new ProgrammeSlot(key.sibling("s"), 60, 120, "c", key.id());
      writer
          .fragments()
          .offer(
              new StoredFragment("test", new FragmentRecord(key, 1, validity, false, 0, bytes)),
              FragmentIndex.of(FragmentKind.SCHEDULE, key.id(), List.of(), List.of(slot)),
              QueryTime.UNKNOWN,
              CarryingObject.NONE);
    }
  }
}
