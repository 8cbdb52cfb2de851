package org.airguide.oma;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.airguide.api.bearer.Flow;
import org.airguide.api.format.GuideWriter;
import org.osgi.service.component.annotations.Component;

/** Packs fragments into units and declares them in descriptors, for a head-end. */
@Component
public final class OmaWriter implements GuideWriter {
  @Override
  public List<String> dialects() {
    return Arrays.stream(Packing.Style.values())
        .map(style -> style.label)
        .collect(Collectors.toList());
  }

  @Override
  public void write(Iterable<Group> groups, String dialect, Flow flow, long version, Carousel out)
      throws IOException {
    Packing.Style style =
        Arrays.stream(Packing.Style.values())
            .filter(one -> one.label.equals(dialect))
            .findFirst()
            .orElseThrow(() -> new IllegalArgumentException("no dialect is called " + dialect));
    Packing packing = new Packing(style, flow, version, out);
    for (Group group : groups) {
      packing.add(group);
    }
    packing.finish();
  }
}
