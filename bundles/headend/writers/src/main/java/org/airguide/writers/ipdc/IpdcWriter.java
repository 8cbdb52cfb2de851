package org.airguide.writers.ipdc;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.airguide.api.headend.CarouselSink;
import org.airguide.api.headend.FragmentGroup;
import org.airguide.api.headend.GuideEdition;
import org.airguide.api.headend.GuideWriter;
import org.airguide.api.headend.HttpEndpoint;
import org.osgi.service.component.annotations.Component;

/** Sends a guide as a DVB-IPDC ESG, with its bootstrap, and answers queries, for a head-end. */
@Component
public final class IpdcWriter implements GuideWriter {
  @Override
  public List<String> dialects() {
    return Arrays.stream(EsgOutputDialect.values())
        .map(dialect -> dialect.label)
        .collect(Collectors.toList());
  }

  @Override
  public HttpEndpoint write(GuideEdition edition, CarouselSink out) throws IOException {
    EsgOutputDialect dialect =
        Arrays.stream(EsgOutputDialect.values())
            .filter(one -> one.label.equals(edition.dialect()))
            .findFirst()
            .orElseThrow(
                () -> new IllegalArgumentException("no dialect is called " + edition.dialect()));
    if (edition.wantsPartialUpdates()) {
      throw new IOException("the dialect " + dialect.label + " has no partial updates");
    } else if (edition.offAirPercent() > 0 && !edition.url().isPresent()) {
      throw new IOException("what is kept off the air needs the URL of an interaction channel");
    }
    ContainerPacker packer =
        new ContainerPacker(
            dialect, edition, out, new SourceGuideIndex(edition.groups(), edition.now()));
    for (FragmentGroup group : edition.groups()) {
      packer.add(group);
    }
    packer.finish();
    return edition.url().isPresent()
        ? new EsgQueryEndpoint(packer.index, dialect, edition)
        : HttpEndpoint.NONE;
  }
}
