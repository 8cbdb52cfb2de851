package org.airguide.ipdc.send;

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

/** Sends a guide as a DVB-IPDC ESG, with its bootstrap, and answers queries, for a head-end. */
@Component
public final class IpdcWriter implements GuideWriter {
  @Override
  public List<String> dialects() {
    return Arrays.stream(Style.values()).map(style -> style.label).collect(Collectors.toList());
  }

  @Override
  public Endpoint write(Edition edition, Carousel out) throws IOException {
    Style style =
        Arrays.stream(Style.values())
            .filter(one -> one.label.equals(edition.dialect()))
            .findFirst()
            .orElseThrow(
                () -> new IllegalArgumentException("no dialect is called " + edition.dialect()));
    if (edition.wantsPartialUpdates()) {
      throw new IOException("the dialect " + style.label + " has no partial updates");
    } else if (edition.offAirPercent() > 0 && !edition.url().isPresent()) {
      throw new IOException("what is kept off the air needs the URL of an interaction channel");
    }
    Packing packing = new Packing(style, edition, out, new Survey(edition.groups(), edition.now()));
    for (Group group : edition.groups()) {
      packing.add(group);
    }
    packing.finish();
    return edition.url().isPresent()
        ? new Responder(packing.library, style, edition)
        : Endpoint.NONE;
  }
}
