package org.airguide.tests.felix;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.airguide.fec.Coding;
import org.airguide.fec.FecScheme;
import org.airguide.fec.FecSchemes;
import org.junit.jupiter.api.Test;
import org.osgi.framework.BundleContext;
import org.osgi.test.common.annotation.InjectBundleContext;
import org.osgi.util.tracker.ServiceTracker;

/** The FEC schemes, found as another bundle finds them. */
@InFelix
public class FecServicesTest {
  @InjectBundleContext BundleContext context;

  @Test
  void eachSchemeIsAServiceFoundByItsId() throws Exception {
    for (FecScheme scheme : FecSchemes.all()) {
      assertThat(service(scheme.encodingId()).name()).isEqualTo(scheme.name());
    }
  }

  @Test
  void theRaptorCodesFindTheirTablesInsideTheBundle() throws Exception {
    for (int id : new int[] {1, 6}) {
      Coding coding = service(id).plan(40, 4, 10, 0);
      int[] esis = IntStream.range(1, 30).toArray();
      assertThat(coding.decoder(10, esis)).isPresent();
    }
  }

  private FecScheme service(int id) throws Exception {
    var filter = context.createFilter("(" + FecScheme.ENCODING_ID + "=" + id + ")");
    var tracker = new ServiceTracker<FecScheme, FecScheme>(context, filter, null);
    tracker.open();
    try {
      return requireNonNull(tracker.waitForService(30_000), "no service has ID " + id);
    } finally {
      tracker.close();
    }
  }
}
