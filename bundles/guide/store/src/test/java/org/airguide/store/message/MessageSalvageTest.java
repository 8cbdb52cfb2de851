package org.airguide.store.message;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.airguide.base.bytes.MalformedException;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.store.GuideStore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MessageSalvageTest {
  private static final int PAGE = GuideStore.PAGE;
  private static final int ROOT_OF_PARTS = 4;

  private final Random random = new Random(3);
  private final Map<String, byte[]> items = new LinkedHashMap<>();
  private final RecordedFindings findings = new RecordedFindings();
  @TempDir private Path folder;
  private byte[] whole;

  @BeforeEach
  void keepItems() throws IOException {
    try (GuideStore store = open()) {
      MessageTable table = store.table("t");
      table.atomically(
          () -> {
            for (int i = 0; i < 200; i++) {
              byte[] bytes = new byte[i == 100 ? MessageTable.PART + 9 : 1 + random.nextInt(400)];
              random.nextBytes(bytes);
              items.put("an item that is numbered " + i, bytes);
              table.put("an item that is numbered " + i, "", bytes);
            }
          });
    }
    whole = Files.readAllBytes(folder.resolve("shelves.db"));
  }

  /** A page has about twenty of these items. The first has the schema, which nothing replaces. */
  @ParameterizedTest
  @ValueSource(bytes = {0, -1})
  void aLostPageCostsOnlyItsOwnItemsAndEachOfThemIsKnownToBeDamaged(byte fill) throws IOException {
    for (int at = PAGE; at < whole.length; at += PAGE) {
      byte[] file = whole.clone();
      Arrays.fill(file, at, at + PAGE, fill);
      Files.deleteIfExists(folder.resolve("damaged-shelves.db"));
      Files.write(folder.resolve("shelves.db"), file);
      List<String> damaged = damagedItems();
      // Only the root of the parts' table leads to the pages that hold the bytes.
      int most = at / PAGE == ROOT_OF_PARTS ? items.size() : 29;
      assertThat(damaged).as("page %d", at / PAGE).hasSizeLessThanOrEqualTo(most);
      assertThat(damagedItems()).as("after a restart").isEqualTo(damaged);
    }
    assertThat(findings.codes()).contains("store.set-aside");
  }

  @Test
  void aFileThatIsCutShortKeepsWhatCameBeforeTheCut() throws IOException {
    Files.write(folder.resolve("shelves.db"), Arrays.copyOf(whole, whole.length - PAGE));
    assertThat(damagedItems()).hasSizeLessThan(30);
    assertThat(findings.codes()).contains("store.set-aside");
  }

  @Test
  void aSalvageThatAPowerCutEndedIsDoneAgain() throws IOException {
    Files.move(folder.resolve("shelves.db"), folder.resolve("damaged-shelves.db"));
    assertThat(damagedItems()).isEmpty();
    Files.write(folder.resolve("shelves.db"), new byte[0]);
    assertThat(damagedItems()).isEmpty();
  }

  /** Fails if an item is absent or has other bytes. */
  private List<String> damagedItems() throws IOException {
    List<String> damaged = new ArrayList<>();
    try (GuideStore store = open()) {
      MessageTable table = store.table("t");
      assertThat(table.items()).map(item -> item.name).containsExactlyElementsOf(items.keySet());
      for (Map.Entry<String, byte[]> item : items.entrySet()) {
        try {
          assertThat(table.get(item.getKey())).contains(item.getValue());
        } catch (MalformedException e) {
          damaged.add(item.getKey());
        }
      }
    }
    return damaged;
  }

  private GuideStore open() throws IOException {
    return GuideStore.open(folder, 1 << 20, findings);
  }
}
