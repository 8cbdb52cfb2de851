package org.airguide.web;

import java.io.IOException;
import java.net.URI;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.airguide.api.Subscription;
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
import org.airguide.api.viewer.Profiles;
import org.airguide.base.concurrent.OptionalService;
import org.airguide.web.handler.EventPublisher;
import org.airguide.web.handler.GuideHandler;
import org.airguide.web.handler.GuideQueries;
import org.airguide.web.handler.InboxHandler;
import org.airguide.web.handler.PictureHandler;
import org.airguide.web.handler.RequestViewers;
import org.airguide.web.handler.ScriptsHandler;
import org.airguide.web.handler.ServerSentEvents;
import org.airguide.web.handler.StatusHandler;
import org.airguide.web.handler.ViewerHandler;
import org.airguide.web.handler.XmltvHandler;
import org.osgi.framework.BundleContext;
import org.osgi.framework.FrameworkUtil;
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
@Component(configurationPid = WebServer.NAME, configurationPolicy = ConfigurationPolicy.REQUIRE)
public final class WebComponent {
  private static final String API = "/api/v1/";

  private final Deque<Runnable> undo = new ArrayDeque<>();
  private final OptionalService<Notifications> notifications = new OptionalService<>();
  private final OptionalService<Updates> updates = new OptionalService<>();
  private final OptionalService<Profiles> profiles = new OptionalService<>();
  private final Map<Profiles, Subscription> watches = new ConcurrentHashMap<>();
  private final OptionalService<HttpClient> client = new OptionalService<>();
  private final GuideQueries queries;
  private final ReceiverClock clock;
  private final Findings findings;
  private final FindingLog log;

  private final ServerSentEvents events = new ServerSentEvents();

  @Activate
  public WebComponent(
      @Reference Guide guide,
      @Reference ReceiverClock clock,
      @Reference Findings findings,
      @Reference FindingLog log) {
    this.queries = new GuideQueries(guide, clock);
    this.clock = clock;
    this.findings = findings;
    this.log = log;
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
      WebServer server = new WebServer(settings.address, settings.port);
      RequestRouter router = site(context, settings, server.port);
      undo.push(server::close);
      server.start(router);
      register(context, URI.class, server.url(), Collections.singletonMap("airguide.web", true));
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

  @Reference(cardinality = ReferenceCardinality.OPTIONAL, policy = ReferencePolicy.DYNAMIC)
  void setProfiles(Profiles service) {
    watches.put(
        service,
        service.watch(
            () -> {
              queries.changed();
              events.post("viewer");
            }));
    queries.changed();
    profiles.set(service);
    events.post("hello");
  }

  void unsetProfiles(Profiles service) {
    profiles.unset(service);
    Optional.ofNullable(watches.remove(service)).ifPresent(Subscription::close);
  }

  private RequestRouter site(BundleContext context, WebSettings settings, int port) {
    RequestViewers viewers =
        new RequestViewers(
            queries,
            profiles,
            () ->
                Stream.of(context.getBundles())
                    .anyMatch(bundle -> "org.airguide.viewer".equals(bundle.getSymbolicName())),
            port);
    PictureHandler pictures =
        new PictureHandler(
            queries,
            viewers,
            () ->
                client
                    .get()
                    .filter(
                        http ->
                            settings.remotePictures
                                && (!clock.followsRecording() || http.followsRecordings())));
    GuideHandler handler = new GuideHandler(queries, viewers, pictures);
    InboxHandler inbox = new InboxHandler(notifications, events);
    StatusHandler status =
        new StatusHandler(
            queries, clock, log, updates, context.getBundle().getVersion().toString());
    RequestRouter router =
        new RequestRouter(new AccessControl(settings, port), findings, queries::prepare);
    router.on(
        "GET",
        API + "status",
        exchange -> status.status(exchange, inbox.isPresent(), viewers.hasProfiles()));
    router.on("GET", API + "services", handler::services);
    router.on("GET", API + "programmes", handler::programmes);
    router.on("GET", API + "programme", handler::programme);
    router.on("GET", API + "showings", handler::showings);
    router.on("GET", API + "now", handler::now);
    router.on("GET", API + "search", handler::search);
    router.on("GET", API + "genres", handler::genres);
    router.on("GET", API + "scripts", new ScriptsHandler(queries)::scripts);
    router.on("GET", API + "logo", pictures::logo);
    router.on("GET", API + "picture", pictures::picture);
    router.on("GET", API + "inbox", inbox::list);
    router.on("DELETE", API + "inbox", inbox::delete);
    router.on("POST", API + "inbox/read", inbox::markRead);
    router.on("GET", API + "inbox/picture", inbox::picture);
    router.on("GET", API + "reception", status::reception);
    router.on("GET", API + "events", events::open);
    router.on(
        "GET",
        "/xmltv.xml",
        new XmltvHandler(queries, viewers, pictures, settings.token.isEmpty())::serve);
    router.on("GET", "/health", status::health);
    router.on("GET", "/metrics", exchange -> status.metrics(exchange, events.clients()));
    route(router, new ViewerHandler(queries, viewers, pictures));
    EventPublisher publisher = new EventPublisher(queries, events);
    register(context, GuideListener.class, publisher, Collections.emptyMap());
    register(context, NotificationListener.class, publisher, Collections.emptyMap());
    register(context, SignalListener.class, status.monitor, Collections.emptyMap());
    register(context, FindingListener.class, status.groups, Collections.emptyMap());
    return router;
  }

  private static void route(RequestRouter router, ViewerHandler handler) {
    router.on("GET", API + "viewer", handler::viewer);
    router.on("POST", API + "viewer/profile", handler::select);
    router.on("POST", API + "viewer/name", handler::rename);
    router.on("POST", API + "viewer/languages", handler::languages);
    router.on("POST", API + "profiles", handler::create);
    router.on("DELETE", API + "profiles", handler::delete);
    for (String method : Arrays.asList("POST", "DELETE")) {
      router.on(method, API + "favourites", handler::favourite);
      router.on(method, API + "hidden", handler::hide);
    }
    router.on("POST", API + "order", handler::move);
    router.on("DELETE", API + "order", handler::resetOrder);
    router.on("GET", API + "reminders", handler::reminders);
    router.on("POST", API + "reminders", handler::remind);
    router.on("DELETE", API + "reminders", handler::cancel);
    router.on("POST", API + "lock/unlock", handler::unlock);
    router.on("DELETE", API + "lock/unlock", handler::lock);
    router.on("POST", API + "lock/pin", handler::setPin);
    router.on("POST", API + "lock/limit", handler::setLimit);
  }

  private <T> void register(
      BundleContext context, Class<T> type, T service, Map<String, ?> properties) {
    undo.push(
        context.registerService(type, service, FrameworkUtil.asDictionary(properties))::unregister);
  }
}
