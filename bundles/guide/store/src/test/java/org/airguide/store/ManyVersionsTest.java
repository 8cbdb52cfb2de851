package org.airguide.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.store.block.DeclaredTerms;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.read.DeclarationCounts;
import org.airguide.store.read.QueryTime;
import org.airguide.store.write.DeclarationList;
import org.airguide.store.write.StoreWriter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One id in more versions than any head-end sends. */
class ManyVersionsTest {
  private static final Key KEY = new Key("origin", "id");

  private GuideStore store;
  private StoreWriter writer;

  @BeforeEach
  void open(@TempDir Path folder) throws IOException {
    store = GuideStore.open(folder, GuideStore.DEFAULT_LIMIT, new RecordedFindings());
    writer = store.writer();
  }

  @AfterEach
  void close() throws IOException {
    store.close();
  }

  private void offer(Key key, long first, long last) throws IOException {
    for (long version = first; version <= last; version++) {
      FragmentRecord record = new FragmentRecord(key, version, Span.ALWAYS, false, 0, new byte[1]);
      writer
          .fragments()
          .offer(
              new StoredFragment("test", record),
              FragmentIndex.of(FragmentKind.OTHER, key.id(), List.of(), List.of()),
              QueryTime.UNKNOWN,
              CarryingObject.NONE);
    }
  }

  private long version(Key key) throws IOException {
    return store.read(QueryTime.UNKNOWN, snapshot -> snapshot.find(key).orElseThrow().version);
  }

  /** Each version leaves an entry in the index, and to go through them all would take minutes. */
  @Test
  void aUnitOfThemLeavesTheLast() throws IOException {
    Key elsewhere = new Key("another", KEY.id());
    writer.atomically(() -> offer(elsewhere, 7, 7));
    writer.atomically(() -> offer(KEY, 1, 5000));
    assertThatThrownBy(
            () ->
                writer.atomically(
                    () -> {
                      offer(KEY, 20_000, 20_100);
                      throw new MalformedException("cut short");
                    }))
        .hasMessage("cut short");
    writer.atomically(() -> offer(KEY, 5, 5));
    writer.atomically(() -> offer(elsewhere, 6, 6));
    writer.commit();

    assertThat(version(KEY)).isEqualTo(5000);
    assertThat(version(elsewhere)).isEqualTo(7);
  }

  @Test
  void aDescriptorMayDeclareSixteen() throws IOException {
    declare(0, 16);
    declare(100, 16);
    assertThatThrownBy(() -> declare(200, 17))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining("16 versions of one fragment");
    writer.commit();

    assertThat(store.<Long>read(QueryTime.UNKNOWN, one -> new DeclarationCounts(one).declared()))
        .isEqualTo(1);
  }

  private void declare(int first, int count) throws IOException {
    writer.atomically(
        () -> {
          DeclarationList list = writer.declare(KEY.sibling("descriptor"), QueryTime.UNKNOWN);
          for (int i = 0; i < 2 * count; i++) {
            list.add(1, first + i / 2, 0, new DeclaredTerms(Span.ALWAYS, -1, "", true));
          }
          list.finish(first, "");
        });
  }
}
