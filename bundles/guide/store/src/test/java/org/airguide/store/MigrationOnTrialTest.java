package org.airguide.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.airguide.base.port.ServiceRegistry;
import org.airguide.fixtures.RecordedFindings;
import org.airguide.store.read.QueryTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A later release with an invented migration, on trial over this release's store. */
class MigrationOnTrialTest {
  private static final List<StoreSchema.Migration> LATER =
      Stream.concat(
              StoreSchema.MIGRATIONS.stream(),
              Stream.of(sql -> sql.update("CREATE TABLE later(a)")))
          .toList();

  private final RecordedFindings findings = new RecordedFindings();
  private final List<GuideStore> published = new ArrayList<>();

  @TempDir Path folder;

  private StoreComponent laterReleaseOnTrial() throws IOException {
    try (GuideStore earlier = GuideStore.open(folder, GuideStore.DEFAULT_LIMIT, findings)) {
      earlier.writer().keepPicture("origin", "logo.png", new byte[] {7});
      earlier.writer().commit();
    }
    ServiceRegistry registry =
        (type, store, properties) -> {
          published.add((GuideStore) store);
          return () -> {};
        };
    StoreComponent component =
        new StoreComponent(registry, Map.of(), Optional.of(folder), findings, LATER);
    component.setTrial(Map.of());
    component.activate();
    return component;
  }

  @Test
  void itShowsTheGuideAndIfRevertedLeavesAStoreThatTheOldReleaseReads() throws IOException {
    StoreComponent component = laterReleaseOnTrial();
    assertThat(
            published
                .get(0)
                .<Optional<byte[]>>read(
                    QueryTime.UNKNOWN, one -> one.picture("origin", "logo.png")))
        .contains(new byte[] {7});
    component.deactivate();
    component.unsetTrial(Map.of());

    assertThat(published).hasSize(1);
    assertThat(findings.codes()).containsExactly("store.migration-postponed");
    assertThatCode(() -> GuideStore.open(folder, GuideStore.DEFAULT_LIMIT, findings).close())
        .doesNotThrowAnyException();
  }

  @Test
  void oneThatIsConfirmedMigrates() throws IOException {
    StoreComponent component = laterReleaseOnTrial();
    component.unsetTrial(Map.of());
    component.deactivate();

    assertThat(published).hasSize(2);
    assertThatThrownBy(() -> GuideStore.open(folder, GuideStore.DEFAULT_LIMIT, findings))
        .hasMessageContaining("format version " + (1 + LATER.size()));
  }
}
