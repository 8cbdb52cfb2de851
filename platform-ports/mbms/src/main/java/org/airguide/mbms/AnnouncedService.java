package org.airguide.mbms;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.host.Location;
import org.airguide.api.model.Area;
import org.airguide.api.model.Service;
import org.airguide.base.model.LenientElement;
import org.jspecify.annotations.Nullable;

/** A user service. Its element is the userServiceDescription as it was broadcast. */
final class AnnouncedService extends AnnouncedFragment implements Service {
  private final List<String> areas;
  private final Supplier<Set<Integer>> modemAreas;

  AnnouncedService(FragmentRecord record, LenientElement root, Supplier<Set<Integer>> modemAreas) {
    super(record, root.part("userServiceDescription"));
    this.areas = root.values("Area");
    this.modemAreas = modemAreas;
  }

  /** An announcement does not say whether a stream is television or radio. */
  @Override
  public Set<Type> types() {
    return EnumSet.of(Type.UNSPECIFIED);
  }

  @Override
  public Optional<String> channel() {
    return Optional.empty();
  }

  @Override
  public Optional<Boolean> isScrambled() {
    return Optional.empty();
  }

  @Override
  public boolean isHidden() {
    return false;
  }

  @Override
  public Optional<Area> area() {
    return areas.isEmpty() ? Optional.empty() : Optional.of(this::judge);
  }

  private Area.Verdict judge(NavigableMap<Instant, Location> track, @Nullable Instant now) {
    List<String> here = new ArrayList<>();
    if (!track.isEmpty()) {
      here.addAll(track.lastEntry().getValue().values(Location.Code.MBMS_SERVICE_AREA));
    }
    if (here.isEmpty()) {
      modemAreas.get().forEach(area -> here.add(area.toString()));
    }
    if (here.isEmpty()) {
      return Area.Verdict.UNKNOWN;
    }
    return Collections.disjoint(areas, here) ? Area.Verdict.NOT_OFFERED : Area.Verdict.OFFERED;
  }
}
