package org.airguide.emulated;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.airguide.api.finding.Finding;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.airguide.api.notification.Notification;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.update.UpdateStatus;
import org.airguide.api.update.Updates;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferencePolicy;

/** An application that prints what a user interface would learn, a line for each change. */
@Component(immediate = true)
public final class ChangePrinter implements FindingListener, NotificationListener {
  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<Guide> guides = new CopyOnWriteArrayList<>();

  @Reference(policy = ReferencePolicy.DYNAMIC)
  private final List<Updates> updates = new CopyOnWriteArrayList<>();

  private final Thread thread = new Thread(this::watch, "witness");

  @Activate
  void activate() {
    thread.start();
  }

  @Deactivate
  void deactivate() throws InterruptedException {
    thread.interrupt();
    thread.join();
  }

  @Override
  public void found(Finding finding) {
    System.out.println("finding: " + finding);
  }

  @Override
  public void notified(Notification notification) {
    System.out.println(
        (notification.isRepeat() ? "repeated " : "") + "notification: " + notification.titles());
  }

  private void watch() {
    String guide = "";
    String release = "";
    try {
      while (true) {
        guide =
            tell(
                guide,
                "guide: " + guides.stream().findFirst().map(ChangePrinter::ask).orElse("absent"));
        release =
            tell(
                release,
                "release: "
                    + updates.stream()
                        .findFirst()
                        .map(one -> describe(one.status()))
                        .orElse("unknown"));
        Thread.sleep(guides.isEmpty() ? 5 : 100);
      }
    } catch (InterruptedException stopped) {
      // The bundle is stopping.
    }
  }

  private static String tell(String before, String now) {
    if (!now.equals(before)) {
      System.out.println(now);
    }
    return now;
  }

  private static String ask(Guide guide) {
    try {
      return guide.ask(ChangePrinter::describe);
    } catch (UncheckedIOException e) {
      return "failed: " + e.getMessage();
    }
  }

  private static String describe(GuideView view) {
    List<Service> services = view.services(Viewer.ANYONE);
    boolean isOn = !services.isEmpty() && view.nowNext(services.get(0).key()).now().isPresent();
    return !isOn
        ? "nothing is on"
        : services.size() + " services" + (view.completeness().isComplete() ? ", complete" : "");
  }

  private static String describe(UpdateStatus status) {
    return status.running() + " " + status.state() + " " + status.failed();
  }
}
