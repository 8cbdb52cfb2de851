package org.airguide.store.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.model.Key;
import org.airguide.store.FragmentKind;
import org.airguide.store.StoredFragment;
import org.airguide.store.VersionStanding;
import org.airguide.store.Visitor;
import org.airguide.store.block.BlockFilter;
import org.airguide.store.block.HeldVersion;
import org.airguide.store.block.RecordTable;

/** Reads the services of an origin whatever their standing, to compare old ones with new. */
public final class ServiceVersions {
  private static final BlockFilter SERVICES = BlockFilter.of(FragmentKind.SERVICE);

  /** One version of a service. */
  public static final class Version {
    public final StoredFragment stored;
    public final VersionStanding standing;

    /** Whether it came after the services that are outgoing, and after their programmes. */
    public final boolean isNew;

    /** The object that brought it, or 0 if that is unknown. */
    public final int unit;

    Version(ShownVersion shown, boolean isNew) throws IOException {
      this.stored = shown.held.load(shown.held.validity());
      this.standing = shown.standing();
      this.unit = shown.held.state.unit;
      this.isNew = isNew;
    }
  }

  private ServiceVersions() {}

  /** The origins that have a service which is shown but not confirmed. */
  public static Set<String> unsettledOrigins(StoreSnapshot snapshot) throws IOException {
    return originsWith(
        snapshot,
        held -> {
          OriginState origin = snapshot.originOf(held);
          return held.gone
              ? origin.isOutgoing(held)
              : origin.hasDescriptors
                  && origin.doubtsAll(snapshot.records.declarations.of(held.origin, held.hash));
        });
  }

  /** The origins that still keep a service which they have withdrawn. */
  public static Set<String> originsWithWithdrawn(StoreSnapshot snapshot) throws IOException {
    return originsWith(snapshot, held -> held.state.retired > 0);
  }

  /** The origins that hold services, with or else without descriptors. */
  public static Set<String> originsWithServices(StoreSnapshot snapshot, boolean described)
      throws IOException {
    return originsWith(
        snapshot, held -> !held.gone && snapshot.originOf(held).hasDescriptors == described);
  }

  /** Shows an origin's services, the latest first. */
  public static void each(StoreSnapshot snapshot, String name, Visitor<Version> visitor)
      throws IOException {
    OriginState origin = snapshot.originOf(name);
    RecordTable records = snapshot.records;
    long[] lastOutgoing = {Long.MAX_VALUE};
    Set<Integer> outgoingUnits = new HashSet<>();
    records.each(
        BlockFilter.GONE,
        origin.key,
        held -> {
          if (origin.isOutgoing(held)) {
            lastOutgoing[0] = held.row;
            if (held.is(FragmentKind.SERVICE) && held.state.unit != 0) {
              outgoingUnits.add(held.state.unit);
            }
          }
          return true;
        });
    Deque<Long> rows = new ArrayDeque<>();
    records.each(
        SERVICES, origin.key, held -> !held.is(FragmentKind.SERVICE) || rows.offerFirst(held.row));
    for (long row : rows) {
      HeldVersion held = requireNonNull(records.ofRow(row));
      Optional<ShownVersion> shown = snapshot.shown(held);
      boolean isNew = row > lastOutgoing[0] && !outgoingUnits.contains(held.state.unit);
      if (shown.isPresent() && !visitor.visit(new Version(shown.get(), isNew))) {
        return;
      }
    }
  }

  /** When a service was withdrawn, if it was and the time was known. */
  public static Optional<Instant> withdrawnAt(StoreSnapshot snapshot, Key service)
      throws IOException {
    for (HeldVersion held : snapshot.records.versions(snapshot.origin(service.origin()), service)) {
      if (held.state.retired > 0 && held.state.gone != null && held.state.gone > 0) {
        return Optional.of(Instant.ofEpochSecond(held.state.gone));
      }
    }
    return Optional.empty();
  }

  private static Set<String> originsWith(StoreSnapshot snapshot, Visitor<HeldVersion> test)
      throws IOException {
    Set<String> names = new LinkedHashSet<>();
    snapshot.records.each(
        SERVICES,
        RecordTable.ANY_ORIGIN,
        held -> {
          String name = snapshot.records.originName(held.origin);
          if (held.is(FragmentKind.SERVICE) && !names.contains(name) && test.visit(held)) {
            names.add(name);
          }
          return true;
        });
    return names;
  }
}
