package org.airguide.settings;

import java.io.IOException;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.airguide.api.finding.FindingCode;
import org.airguide.api.finding.Findings;
import org.airguide.api.finding.Severity;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.base.settings.Spelling;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.service.cm.Configuration;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Reports the configurations that seem meant for Airguide, and that no installed bundle reads. */
@Component
public final class UnknownPids {
  /** No error, since one file may serve units with and without an add-on. */
  private static final FindingCode UNKNOWN =
      new FindingCode("settings.unknown-pid", Severity.WARNING, "");

  private static final FindingCode MISSPELT =
      new FindingCode("settings.misspelt-pid", Severity.ERROR, "");

  @Activate
  public UnknownPids(
      BundleContext context, @Reference ConfigurationAdmin admin, @Reference Findings findings)
      throws IOException, InvalidSyntaxException {
    Configuration[] configurations = admin.listConfigurations(null);
    if (configurations != null) {
      Set<String> declared = declaredIn(context);
      for (Configuration one : configurations) {
        String pid = one.getFactoryPid() == null ? one.getPid() : one.getFactoryPid();
        check(pid, declared, findings);
      }
    }
  }

  /** The PIDs of Airguide that the installed bundles declare. */
  public static Set<String> declaredIn(BundleContext context) {
    Set<String> pids = new TreeSet<>();
    for (Bundle bundle : context.getBundles()) {
      pids.addAll(declaredIn(bundle));
    }
    return pids;
  }

  public static Set<String> declaredIn(Bundle bundle) {
    Set<String> pids = new TreeSet<>();
    Enumeration<String> paths = bundle.getEntryPaths(DeclaredSettings.FOLDER);
    if (paths != null) {
      Collections.list(paths).forEach(path -> DeclaredSettings.pidAt(path).ifPresent(pids::add));
    }
    return pids;
  }

  /** Reports what is wrong with a PID. One that is nothing like ours is another bundle's. */
  public static void check(String pid, Set<String> declared, Findings findings) {
    if (declared.contains(pid)) {
      return;
    }
    Map<String, String> byEnding = new TreeMap<>();
    declared.forEach(one -> byEnding.put(one.substring(DeclaredSettings.PREFIX.length()), one));
    String lower = pid.toLowerCase(Locale.ROOT);
    Optional<String> nearest =
        lower.matches("(org\\.)?airguide\\..*")
            ? Spelling.nearest(lower.replaceFirst(".*?airguide\\.", ""), byEnding.keySet())
                .map(byEnding::get)
            : byEnding.containsKey(lower)
                ? Optional.of(DeclaredSettings.PREFIX + lower)
                : Spelling.nearest(pid, declared).filter(one -> one.length() <= pid.length() + 3);
    String unread = "no bundle reads these settings; ";
    if (nearest.isPresent()) {
      findings.report(MISSPELT, pid, unread + "the nearest is " + nearest.get());
    } else if (lower.startsWith(DeclaredSettings.PREFIX)) {
      findings.report(UNKNOWN, pid, unread + "there are " + String.join(", ", declared));
    }
  }
}
