package org.airguide.store;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.model.Key;
import org.airguide.api.model.Span;
import org.airguide.store.read.StoreSnapshot;
import org.airguide.store.write.FragmentWriter;
import org.airguide.store.write.StoreWriter;

/** What descriptors say beside their lists, as their formats' own bytes. */
public final class DescriptorMetadataTable {
  private DescriptorMetadataTable() {}

  /** Keeps a descriptor's, or none if the bytes are empty. */
  public static void keep(
      StoreWriter writer, String format, Key descriptor, byte[] bytes, Set<Instant> boundaries)
      throws IOException {

    FragmentWriter fragments = writer.fragments();

    int changed =
        writer.sql.update(
            "UPDATE descriptor SET format = ?1, preamble = ?2"
                + " WHERE origin = ?3 AND id = ?4 AND preamble IS NOT ?2",
            format,
            bytes.length == 0 ? null : bytes,
            fragments.origin(descriptor.origin()),
            descriptor.id());
    if (changed > 0) {
      fragments.changed().unknown(FragmentKind.OTHER.code);
      for (Instant time : boundaries) {
        writer.sql.update("INSERT OR IGNORE INTO boundary VALUES(?)", time.getEpochSecond());
      }
    }
  }

  /** The distinct ones, each under its descriptor's key, the latest descriptor first. */
  public static List<StoredFragment> all(StoreSnapshot snapshot, int most) throws IOException {
    return snapshot.sql.list(
        "SELECT o.name, d.id, format, preamble FROM descriptor d JOIN origin o ON o.key = d.origin"
            + " WHERE preamble IS NOT NULL GROUP BY o.name, preamble ORDER BY max(d.key) DESC LIMIT ?",
        row -> {
          Key key = new Key(row.getString(1), row.getString(2));
          return new StoredFragment(
              row.getString(3), new FragmentRecord(key, 0, Span.ALWAYS, false, 0, row.getBytes(4)));
        },
        most);
  }
}
