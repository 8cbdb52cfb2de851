package org.airguide.oma.send;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.airguide.api.headend.Carousel;
import org.airguide.api.headend.Edition;
import org.airguide.api.headend.Endpoint;
import org.airguide.api.headend.Group;
import org.airguide.api.headend.GuideWriter;
import org.osgi.service.component.annotations.Component;

/** Packs fragments into units, declares them in descriptors and answers queries, for a head-end. */
@Component
public final class OmaWriter implements GuideWriter {
  @Override
  public List<String> dialects() {
    return Arrays.stream(Style.values()).map(style -> style.label).collect(Collectors.toList());
  }

  @Override
  public List<String> faults(String dialect) {
    return Faults.of(styleOf(dialect));
  }

  @Override
  public Endpoint write(Edition edition, Carousel out) throws IOException {
    Style style = styleOf(edition.dialect());
    if (edition.wantsPartialUpdates() && style != Style.UPDATES) {
      throw new IOException("only the dialect " + Style.UPDATES.label + " has partial updates");
    }
    Library library = new Library();
    Packing packing = new Packing(style, edition, out, library);
    for (Group group : edition.groups()) {
      packing.add(group, "");
    }
    for (String fault : Faults.of(style)) {
      if (edition.faults().contains(fault)) {
        packing.add(Faults.group(fault, edition.now()), fault);
      }
    }
    packing.finish();
    library.link();
    return edition
        .url()
        .<Endpoint>map(url -> new Responder(library, style, edition.flow(), url))
        .orElse(Endpoint.NONE);
  }

  private static Style styleOf(String dialect) {
    return Arrays.stream(Style.values())
        .filter(one -> one.label.equals(dialect))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no dialect is called " + dialect));
  }
}
