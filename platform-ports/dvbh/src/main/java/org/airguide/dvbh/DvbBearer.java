package org.airguide.dvbh;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collections;
import java.util.Set;
import java.util.function.Consumer;
import org.airguide.api.bearer.Flow;
import org.airguide.api.finding.Findings;
import org.airguide.base.port.DrivenBearer;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.airguide.dvbh.driver.Tuner;
import org.airguide.dvbh.driver.TunerDriver;

/** The DVB-H bearer, without a framework. While a tuner is open it has a second thread, to read. */
public final class DvbBearer extends DrivenBearer<TunerDriver> {
  public static final DeclaredSettings DECLARED =
      DeclaredSettings.of(DvbBearer.class, "org.airguide.dvbh");

  public final SectionFormats formats = new SectionFormats();
  private final PlatformChoice choice;
  private final FrequencyScan scan;
  private final Consumer<Instant> times;
  private final Findings findings;
  private volatile boolean hearsTables;
  private volatile Consumer<Flow> observer = flow -> {};

  /**
   * Makes a bearer.
   *
   * @param settings those of the PID {@code org.airguide.dvbh}
   * @param times takes each broadcast time
   */
  public DvbBearer(SettingValues settings, Consumer<Instant> times, Findings findings) {
    super("dvb-h", settings, findings);
    this.choice = new PlatformChoice(settings.text("platform"));
    this.scan = new FrequencyScan(settings);
    this.times = times;
    this.findings = findings;
  }

  /** Names who is shown the flow of each datagram, open or not. */
  public void observe(Consumer<Flow> flows) {
    observer = flows;
  }

  @Override
  public boolean hearsTables() {
    return hearsTables;
  }

  @Override
  protected String nameOf(TunerDriver driver) {
    return driver.name();
  }

  @Override
  protected void use(TunerDriver driver) throws IOException, InterruptedException {
    String where = "the tuner " + driver.name();
    Tuner tuner = requireNonNull(driver.open(), "it opened no tuner");
    TunerController controller =
        new TunerController(
            tuner,
            where,
            new TunerController.Setup(choice, formats, scan),
            this::take,
            times,
            findings,
            millis());
    TunerReader reader = new TunerReader(tuner, () -> millis());
    try {
      Set<Flow> known = Collections.emptySet();
      while (goesOn()) {
        if (!flows().equals(known)) {
          known = flows();
          controller.want(known);
          controller.tick(millis());
        }
        TunerReader.Chunk chunk = reader.take(TICK_MILLIS);
        if (chunk == null) {
          controller.tick(millis());
        } else {
          controller.push(chunk.bytes, chunk.length, chunk.readAt, millis());
          reader.giveBack(chunk);
        }
        hearsTables = controller.hearsTables();
      }
    } finally {
      hearsTables = false;
      try {
        controller.finish();
      } finally {
        reader.close();
      }
    }
  }

  private void take(Flow flow, ByteBuffer payload) {
    observer.accept(flow);
    deliver(flow, payload);
  }
}
