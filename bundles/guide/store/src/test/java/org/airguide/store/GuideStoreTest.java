package org.airguide.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.KeyHash;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoRunnable;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.store.block.FragmentIndex;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.read.QueryTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GuideStoreTest {
  private static final Key KEY = new Key("origin", "id");

  private final RecordedFindings findings = new RecordedFindings();
  @TempDir Path folder;

  private GuideStore open() throws IOException {
    return GuideStore.open(folder, GuideStore.DEFAULT_LIMIT, findings);
  }

  private static void put(GuideStore store, Key key, String text) throws IOException {
    FragmentRecord record = new FragmentRecord(key, 1, Span.ALWAYS, false, 7, text.getBytes(UTF_8));
    Fragment plain =
        (Fragment)
            Proxy.newProxyInstance(
                Fragment.class.getClassLoader(),
                new Class<?>[] {Fragment.class},
                (proxy, method, arguments) -> method.getName().equals("key") ? key : Set.of());
    store
        .writer()
        .atomically(
            () ->
                store
                    .writer()
                    .fragments()
                    .offer(
                        new StoredFragment("test", record),
                        FragmentIndex.of(plain),
                        QueryTime.UNKNOWN,
                        CarryingObject.NONE));
  }

  private static String get(GuideStore store, Key key) throws IOException {
    return store.read(
        QueryTime.UNKNOWN,
        snapshot -> {
          HeldVersion held = snapshot.find(key).orElse(null);
          return held == null ? "-" : new String(held.loadOwn().record().bytes(), UTF_8);
        });
  }

  private void tamper(String statement) throws IOException {
    try (GuideStore store = open()) {
      put(store, KEY, "kept");
      store.writer().commit();
    }
    try (SqlConnection sql = SqlConnection.open(folder.resolve("guide.db"))) {
      sql.update(statement);
      sql.commit();
    }
  }

  @Test
  void onlyWhatIsCommittedIsSeenAndKeptInAFolderOfAnyName() throws IOException {
    folder = folder.resolve("a b?mode=memory&%41#");
    try (GuideStore store = open()) {
      put(store, KEY, "kept");
      assertThat(get(store, KEY)).isEqualTo("-");
      store.writer().commit();
      put(store, KEY.sibling("other"), "lost");
    }
    try (GuideStore store = open()) {
      assertThat(
              List.of(
                  get(store, KEY),
                  get(store, KEY.sibling("other")),
                  get(store, new Key("elsewhere", "id"))))
          .containsExactly("kept", "-", "-");
    }
    assertThat(folder.resolve("guide.db")).exists();
  }

  @Test
  void workThatFailsLeavesNoTraceEvenOfItsOrigin() throws IOException {
    try (GuideStore store = open()) {
      IoRunnable failing =
          () -> {
            put(store, KEY, "undone");
            store.writer().markSeen(5);
            throw new MalformedException("cut short");
          };
      assertThatThrownBy(() -> store.writer().atomically(failing)).hasMessage("cut short");
      put(store, KEY, "done");
      store.writer().commit();
      assertThat(get(store, KEY)).isEqualTo("done");
      assertThat(store.writer().seen()).doesNotContain(5L);
    }
  }

  @Test
  void aReadingKeepsItsSnapshotAcrossACommit() throws IOException {
    try (GuideStore store = open()) {
      store.read(
          QueryTime.UNKNOWN,
          snapshot -> {
            assertThat(snapshot.find(KEY)).isEmpty();
            put(store, KEY, "new");
            store.writer().commit();
            assertThat(snapshot.origins()).isEmpty();
            return true;
          });
      assertThat(get(store, KEY)).isEqualTo("new");
    }
  }

  @Test
  void aNewerFormatIsRefusedAndLeftAsItIs() throws IOException {
    tamper("PRAGMA user_version = 3");
    byte[] before = Files.readAllBytes(folder.resolve("guide.db"));
    assertThatThrownBy(this::open)
        .hasMessage("it has format version 3, and this release reads version 2");
    assertThat(folder.resolve("guide.db")).hasBinaryContent(before);
  }

  @Test
  void aDamagedDatabaseIsSetAsideAndAnEmptyOneStarted() throws IOException {
    Files.writeString(folder.resolve("guide.db"), "not a database ".repeat(100));
    try (GuideStore store = open()) {
      assertThat(get(store, KEY)).isEqualTo("-");
    }
    assertThat(findings.codes()).containsExactly("store.set-aside");
    assertThat(folder.resolve("damaged.db")).content().startsWith("not a database");
  }

  @Test
  void aDamagedBodyIsNoticed() throws IOException {
    tamper("UPDATE part SET bytes = CAST(replace(bytes, 'test', 'text') AS BLOB)");
    try (GuideStore store = open()) {
      assertThatThrownBy(() -> get(store, KEY))
          .matches(failure -> SqlConnection.isDamage((IOException) failure))
          .hasMessage("its stored bytes are damaged");
    }
  }

  @Test
  void aStoreHasOneUser() throws IOException {
    try (GuideStore store = open()) {
      assertThatThrownBy(this::open).hasMessageContaining("already open");
      assertThat(get(store, KEY)).isEqualTo("-");
    }
  }

  // Stored keys depend on it. The values are FNV-1a's published ones, since ASCII units are bytes.
  @Test
  void theHashNeverChanges() {
    assertThat(List.of(KeyHash.of("a"), KeyHash.of("foobar")))
        .containsExactly(0xaf63dc4c8601ec8cL, 0x85944171f73967e8L);
  }
}
