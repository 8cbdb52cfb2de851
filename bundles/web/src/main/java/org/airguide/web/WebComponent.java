package org.airguide.web;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import javax.servlet.Servlet;
import org.airguide.api.delivery.SignalListener;
import org.airguide.api.finding.FindingListener;
import org.airguide.api.finding.FindingLog;
import org.airguide.api.finding.Findings;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.http.HttpClient;
import org.airguide.api.notification.NotificationListener;
import org.airguide.api.notification.Notifications;
import org.airguide.api.time.ReceiverClock;
import org.airguide.api.update.Updates;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
import org.osgi.service.cm.ManagedServiceFactory;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.ConfigurationPolicy;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;

/**
 * Wires the site to the receiver, and puts it on a server. Once it listens it publishes its
 * address, as a {@link URI} service with the property {@code airguide.web}.
 */
@Component(configurationPid = Listener.NAME, configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class WebComponent {
  private static final String API = "/api/v1/";

  private final Deque<Runnable> undo = new ArrayDeque<>();
  private final Binding<Notifications> notifications = new Binding<>();
  private final Binding<Updates> updates = new Binding<>();
  private final Binding<HttpClient> client = new Binding<>();
  private final Library library;
  private final ReceiverClock clock;
  private final Findings findings;
  private final FindingLog log;
  private final ManagedServiceFactory servers;
  private final Events events = new Events();

  @Activate
  public WebComponent(
      @Reference Guide guide,
      @Reference ReceiverClock clock,
      @Reference Findings findings,
      @Reference FindingLog log,
      @Reference(target = "(service.pid=org.apache.felix.http)") ManagedServiceFactory servers) {
    this.library = new Library(guide, clock);
    this.clock = clock;
    this.findings = findings;
    this.log = log;
    this.servers = servers;
  }

  @Activate
  void activate(BundleContext context, Map<String, Object> configuration) {
    WebSettings settings;
    try {
      settings = new WebSettings(configuration, findings);
    } catch (IllegalArgumentException reported) {
      return;
    }
    try {
      Listener listener = new Listener(servers, settings.address, settings.port);
      Map<String, Object> properties = new HashMap<>();
      properties.put("osgi.http.whiteboard.servlet.pattern", "/*");
      properties.put("osgi.http.whiteboard.servlet.asyncSupported", true);
      properties.put("osgi.http.whiteboard.target", Listener.filter());
      register(context, Servlet.class, site(context, settings, listener.port), properties);
      undo.push(listener::close);
      listener.open(context);
      findings.cleared(WebFinding.LISTEN);
      register(context, URI.class, listener.url(), Collections.singletonMap("airguide.web", true));
    } catch (IOException e) {
      findings.report(
          WebFinding.LISTEN,
          settings.address.getHostAddress() + " port " + settings.port,
          "the web guide cannot listen there: " + e.getMessage());
    }
  }

  @Deactivate
  void deactivate() {
    events.close();
    undo.forEach(Runnable::run);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setNotifications(Notifications service) {
    notifications.set(service);
    events.post("hello");
  }

  void unsetNotifications(Notifications service) {
    notifications.unset(service);
    events.post("hello");
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setUpdates(Updates service) {
    updates.set(service);
  }

  void unsetUpdates(Updates service) {
    updates.unset(service);
  }

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setClient(HttpClient service) {
    client.set(service);
  }

  void unsetClient(HttpClient service) {
    client.unset(service);
  }

  private Site site(BundleContext context, WebSettings settings, int port) {
    Gallery gallery =
        new Gallery(
            library,
            () ->
                client
                    .get()
                    .filter(
                        http ->
                            settings.remotePictures
                                && (!clock.followsRecording() || http.followsRecordings())));
    Listings listings = new Listings(library, gallery);
    Messages messages = new Messages(notifications, events);
    Vitals vitals =
        new Vitals(library, clock, log, updates, context.getBundle().getVersion().toString());
    Site site = new Site(new Gate(settings, port), findings);
    site.on("GET", API + "status", exchange -> vitals.status(exchange, messages.isPresent()));
    site.on("GET", API + "services", listings::services);
    site.on("GET", API + "programmes", listings::programmes);
    site.on("GET", API + "programme", listings::programme);
    site.on("GET", API + "now", listings::now);
    site.on("GET", API + "search", listings::search);
    site.on("GET", API + "genres", listings::genres);
    site.on("GET", API + "logo", gallery::logo);
    site.on("GET", API + "picture", gallery::picture);
    site.on("GET", API + "inbox", messages::list);
    site.on("DELETE", API + "inbox", messages::delete);
    site.on("POST", API + "inbox/read", messages::markRead);
    site.on("GET", API + "inbox/picture", messages::picture);
    site.on("GET", API + "reception", vitals::reception);
    site.on("GET", API + "events", events::open);
    site.on("GET", "/xmltv.xml", new Feed(library, gallery, settings.token.isEmpty())::serve);
    site.on("GET", "/health", vitals::health);
    site.on("GET", "/metrics", exchange -> vitals.metrics(exchange, events.clients()));
    News news = new News(library, events);
    register(context, GuideListener.class, news, Collections.emptyMap());
    register(context, NotificationListener.class, news, Collections.emptyMap());
    register(context, SignalListener.class, vitals.monitor, Collections.emptyMap());
    register(context, FindingListener.class, vitals.groups, Collections.emptyMap());
    return site;
  }

  private <T> void register(
      BundleContext context, Class<T> type, T service, Map<String, ?> properties) {
    undo.push(
        context.registerService(type, service, FrameworkUtil.asDictionary(properties))::unregister);
  }
}
