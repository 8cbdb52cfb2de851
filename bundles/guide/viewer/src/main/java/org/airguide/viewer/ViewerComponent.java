package org.airguide.viewer;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.airguide.api.Subscription;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.notification.Notifications;
import org.airguide.api.time.ReceiverClock;
import org.airguide.api.viewer.Profiles;
import org.airguide.base.concurrent.OptionalService;
import org.airguide.base.concurrent.Ticker;
import org.airguide.base.port.ServiceRegistry;
import org.airguide.base.settings.DeclaredSettings;
import org.airguide.store.GuideStore;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/** Wires the profiles to the guide, and their reminders to the notifications. */
@Component(
    configurationPid = ViewerComponent.PID,
    service = {})
public final class ViewerComponent {
  static final String PID = "org.airguide.viewer";

  private final ProfileService profiles;
  private final ReminderTimer timer;
  private final Ticker ticker;
  private final OptionalService<Notifications> notifications = new OptionalService<>();
  private final List<Subscription> registrations = new ArrayList<>();

  @Activate
  public ViewerComponent(
      Map<String, Object> settings,
      @Reference Guide guide,
      @Reference GuideStore store,
      @Reference ReceiverClock clock,
      @Reference Findings findings) {
    long lead =
        DeclaredSettings.of(ViewerComponent.class, PID)
            .read(settings, findings)
            .number("leadSeconds");
    profiles = new ProfileService(guide, store.table("viewer"), clock, findings, lead);
    timer = new ReminderTimer(profiles, notifications);
    ticker =
        new Ticker(
            "airguide-reminders",
            timer::tick,
            thrown -> findings.report(ViewerFinding.PLUG_IN, "the reminders", thrown.toString()));
  }

  @Activate
  void activate(BundleContext context) {
    start(
        (type, service, properties) ->
            context.registerService(type, service, properties)::unregister);
  }

  public void start(ServiceRegistry registry) {
    registrations.add(profiles.watch(timer::profilesChanged));
    registrations.add(registry.register(Profiles.class, profiles));
    registrations.add(registry.register(GuideListener.class, change -> timer.changed()));
    registry.start(ticker);
  }

  @Deactivate
  public void close() {
    registrations.forEach(Subscription::close);
    ticker.close();
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  public void setNotifications(Notifications service) {
    notifications.set(service);
    timer.changed();
  }

  void unsetNotifications(Notifications service) {
    notifications.unset(service);
  }
}
