package org.airguide.writers.oma;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.airguide.api.headend.CarouselSink;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideEdition;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.HttpEndpoint;
import org.osgi.service.component.annotations.Component;

/** Packs fragments into units, declares them in descriptors and answers queries, for a head-end. */
@Component
public final class OmaWriter implements GuideWriter {
  @Override
  public Optional<String> defaultDialect() {
    return Optional.of("oma");
  }

  @Override
  public List<String> dialects() {
    return Arrays.stream(OmaOutputDialect.values())
        .map(dialect -> dialect.label)
        .collect(Collectors.toList());
  }

  @Override
  public List<String> faults(String dialect) {
    return OmaFaultInjector.of(styleOf(dialect));
  }

  @Override
  public HttpEndpoint write(GuideEdition edition, CarouselSink out) throws IOException {
    OmaOutputDialect dialect = styleOf(edition.dialect());
    if (edition.wantsPartialUpdates() && dialect != OmaOutputDialect.UPDATES) {
      throw new IOException(
          "only the dialect " + OmaOutputDialect.UPDATES.label + " has partial updates");
    }
    OmaEditionIndex index = new OmaEditionIndex();
    SgduPacker packer = new SgduPacker(dialect, edition, out, index);
    for (FragmentGroup group : edition.groups()) {
      packer.add(group, "");
    }
    for (String fault : OmaFaultInjector.of(dialect)) {
      if (edition.faults().contains(fault)) {
        packer.add(OmaFaultInjector.group(fault, edition.now()), fault);
      }
    }
    packer.finish();
    index.link();
    return edition
        .url()
        .<HttpEndpoint>map(url -> new SgQueryEndpoint(index, dialect, edition.flow(), url))
        .orElse(HttpEndpoint.NONE);
  }

  private static OmaOutputDialect styleOf(String dialect) {
    return Arrays.stream(OmaOutputDialect.values())
        .filter(one -> one.label.equals(dialect))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException("no dialect is called " + dialect));
  }
}
