package org.airguide.xmltv;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Map;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideChange;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.SettingValues;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Keeps a file of XMLTV in step with the guide. To spare flash it writes only so often. */
@Component(
    configurationPid = "org.airguide.xmltv",
    configurationPolicy = ConfigurationPolicy.REQUIRE,
    immediate = true)
public final class XmltvFile implements GuideListener, AutoCloseable {
  private static final DeclaredSettings DECLARED =
      DeclaredSettings.of(XmltvFile.class, "org.airguide.xmltv");

  private static final FindingCode UNWRITABLE =
      new FindingCode("xmltv.unwritable", Severity.ERROR, "");
  private static final long SETTLE_MILLIS = 1000;

  private final Guide guide;
  private final Findings findings;
  private final Path file;
  private final Viewer viewer;
  private final long intervalMillis;
  private final ScheduledThreadPoolExecutor timer;
  private long dueNanos = System.nanoTime();
  private boolean waiting;
  private volatile boolean wroteWhole;

  @Activate
  public XmltvFile(
      Map<String, Object> settings, @Reference Guide guide, @Reference Findings findings) {
    this.guide = guide;
    this.findings = findings;
    SettingValues values = DECLARED.read(settings, findings).usable();
    file = Paths.get(values.text("file"));
    viewer = Viewer.ANYONE.withLanguages(new ArrayList<>(values.list("languages")));
    intervalMillis = 1000 * values.number("intervalSeconds");
    timer =
        new ScheduledThreadPoolExecutor(
            1, task -> new Thread(task, "airguide-xmltv"), new ThreadPoolExecutor.DiscardPolicy());
    timer.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
    schedule();
  }

  @Override
  public void changed(GuideChange change) {
    schedule();
  }

  @Deactivate
  @Override
  public void close() {
    timer.shutdown();
    try {
      timer.awaitTermination(5, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    findings.cleared(UNWRITABLE);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failure.
  private synchronized void schedule() {
    if (!waiting) {
      waiting = true;
      timer.schedule(this::look, SETTLE_MILLIS, TimeUnit.MILLISECONDS);
    }
  }

  /** The first complete guide is written at once, whenever a part of it was. */
  private void look() {
    synchronized (this) {
      waiting = false;
    }
    try {
      boolean due = System.nanoTime() - dueNanos >= 0;
      if (!due && (wroteWhole || !guide.ask(GuideView::completeness).isComplete())) {
        schedule();
      } else if (guide.ask(this::write)) {
        dueNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(intervalMillis);
      }
    } catch (UncheckedIOException e) {
      findings.report(UNWRITABLE, file.toString(), String.valueOf(e.getMessage()));
      dueNanos = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(intervalMillis);
      wroteWhole = true;
      schedule();
    }
  }

  private boolean write(GuideView view) {
    XmltvWriter xmltv = new XmltvWriter(view, viewer, view.services(viewer));
    if (xmltv.isEmpty()) {
      return false;
    }
    try {
      xmltv.replace(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    findings.cleared(UNWRITABLE);
    wroteWhole |= view.completeness().isComplete();
    return true;
  }
}
