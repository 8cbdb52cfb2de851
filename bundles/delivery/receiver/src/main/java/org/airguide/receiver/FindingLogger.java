package org.airguide.receiver;

import java.io.PrintStream;
import java.util.Locale;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.finding.Severity;
import org.airguide.base.concurrent.OptionalService;
import org.airguide.base.text.UntrustedText;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.log.LogService;

/** Writes each finding as one line: to the host's Log Service, or else to standard error. */
@Component
public final class FindingLogger implements FindingListener {
  /** The property that turns the log off, if it is {@code false}. */
  public static final String PROPERTY = "airguide.findings.log";

  private final boolean on;
  private final PrintStream fallback;

  /** It is not typed, since most frameworks lack the Log Service's package. */
  private final OptionalService<Object> log = new OptionalService<>();

  @Activate
  public FindingLogger(BundleContext context) {
    this(!"false".equals(context.getProperty(PROPERTY)), System.err);
  }

  public FindingLogger(boolean on, PrintStream fallback) {
    this.on = on;
    this.fallback = fallback;
  }

  @Reference(
      service = LogService.class,
      cardinality = ReferenceCardinality.OPTIONAL,
      policy = ReferencePolicy.DYNAMIC)
  void setLog(Object service) {
    log.set(service);
  }

  void unsetLog(Object service) {
    log.unset(service);
  }

  @Override
  public void found(Finding finding) {
    if (!on) {
      return;
    }
    Severity severity = finding.code().severity();
    String line = UntrustedText.forTerminal(finding.toString());
    Object service = log.get().orElse(null);
    if (service == null) {
      fallback.println("airguide: " + severity.name().toLowerCase(Locale.ROOT) + ": " + line);
    } else {
      ((LogService) service)
          .log(
              severity == Severity.ERROR
                  ? LogService.LOG_ERROR
                  : severity == Severity.WARNING ? LogService.LOG_WARNING : LogService.LOG_INFO,
              line);
    }
  }
}
