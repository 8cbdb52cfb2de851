package org.airguide.tables;

import java.io.IOException;
import java.util.Collections;
import org.airguide.api.delivery.Receiver;
import org.airguide.api.finding.Findings;
import org.airguide.api.format.FormatReception;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.format.GuideFormat;
import org.airguide.api.format.GuideSink;
import org.airguide.api.format.SectionFormat;
import org.airguide.api.time.ReceiverClock;
import org.airguide.base.io.IoConsumer;
import org.jspecify.annotations.Nullable;

/** A guide format that comes in sections. It joins the port's readers to the guide's sink. */
public abstract class TableFormat implements GuideFormat, SectionFormat {
  public final ReceiverClock clock;
  public final Findings findings;

  /** Null while no guide takes what is read. */
  volatile @Nullable TableReception reception;

  protected TableFormat(ReceiverClock clock, Findings findings) {
    this.clock = clock;
    this.findings = findings;
  }

  @Override
  public final FormatReception start(Receiver receiver, GuideSink sink, GuideFilter filter) {
    TableReception started = new TableReception(this, receiver, sink, filter);
    reception = started;
    return started;
  }

  @Override
  public final void vacant(String source) {
    onWorker(current -> current.carries(source, Collections.emptySet()));
  }

  /** Runs a task if a guide is there, and still is by its turn. */
  final void onWorker(IoConsumer<TableReception> task) {
    TableReception started = reception;
    if (started == null) {
      return;
    }
    started.receiver.execute(
        () -> {
          TableReception current = reception;
          try {
            if (current != null) {
              task.accept(current);
            }
          } catch (IOException reportedByTheStore) {
            // The guide starts reception anew after such a failure, and all is offered again.
          }
        });
  }
}
