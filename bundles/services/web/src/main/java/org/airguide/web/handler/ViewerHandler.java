package org.airguide.web.handler;

import jakarta.json.stream.JsonGenerator;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.airguide.api.guide.Programme;
import org.airguide.api.model.Key;
import org.airguide.api.viewer.ParentalSettings;
import org.airguide.api.viewer.PinException;
import org.airguide.api.viewer.Profile;
import org.airguide.api.viewer.Profiles;
import org.airguide.api.viewer.Reminder;
import org.airguide.web.HttpStatusException;
import org.airguide.web.WebExchange;
import org.jspecify.annotations.Nullable;

/** Shows and changes the profiles, their channels and reminders, and the parental lock. */
public final class ViewerHandler {
  private static final int OLDEST = 21;

  private interface Change {
    /** Gives the id of what it has made, or null. */
    @Nullable String apply(Profiles profiles) throws IOException, PinException;
  }

  private interface Step {
    void apply(Profiles profiles) throws IOException, PinException;
  }

  private final GuideQueries queries;
  private final RequestViewers viewers;
  private final PictureHandler pictures;

  public ViewerHandler(GuideQueries queries, RequestViewers viewers, PictureHandler pictures) {
    this.queries = queries;
    this.viewers = viewers;
    this.pictures = pictures;
  }

  public void viewer(WebExchange exchange) throws IOException {
    Profiles profiles = viewers.profiles();
    exchange.sendJson(
        WebExchange.json(
            json -> {
              profile(json.writeStartObject("profile"), profiles.current());
              JsonMembers.objects(
                  json.writeEnd(), "profiles", profiles.all(), one -> profile(json, one));
              json.write("hasPin", profiles.hasPin())
                  .write("unlocked", viewers.settingsOf(exchange).isPresent())
                  .write("waitSeconds", waitSeconds(profiles));
            }));
  }

  public void create(WebExchange exchange) throws IOException {
    make(exchange, profiles -> profiles.create(exchange.text("name")).id());
  }

  public void delete(WebExchange exchange) throws IOException {
    change(exchange, profiles -> settings(exchange).delete(named(exchange, "id")));
  }

  public void select(WebExchange exchange) throws IOException {
    Optional<ParentalSettings> settings = viewers.settingsOf(exchange);
    change(
        exchange,
        profiles -> {
          if (settings.isPresent()) {
            settings.get().select(named(exchange, "id"));
            // Whoever takes over the screen does not take over the PIN.
            settings.get().close();
          } else {
            profiles.select(named(exchange, "id"));
          }
        });
  }

  public void rename(WebExchange exchange) throws IOException {
    change(exchange, profiles -> profiles.current().setName(exchange.text("name")));
  }

  public void languages(WebExchange exchange) throws IOException {
    List<String> tags =
        Stream.of(exchange.text("languages").split(",", -1))
            .map(String::trim)
            .filter(tag -> !tag.isEmpty())
            .collect(Collectors.toList());
    change(exchange, profiles -> profiles.current().setLanguages(tags));
  }

  public void favourite(WebExchange exchange) throws IOException {
    change(
        exchange,
        profiles -> profiles.current().setFavourite(queries.service(exchange), adds(exchange)));
  }

  public void hide(WebExchange exchange) throws IOException {
    change(
        exchange,
        profiles -> profiles.current().setHidden(queries.service(exchange), adds(exchange)));
  }

  public void move(WebExchange exchange) throws IOException {
    change(
        exchange,
        profiles ->
            profiles
                .current()
                .move(queries.service(exchange), exchange.number("position", -1, 0, 1_000_000)));
  }

  public void resetOrder(WebExchange exchange) throws IOException {
    change(exchange, profiles -> profiles.current().resetOrder());
  }

  public void reminders(WebExchange exchange) throws IOException {
    RequestViewer who = viewers.of(exchange);
    List<Reminder> reminders = queries.inTurn(viewers.profiles().current()::reminders);
    exchange.sendJson(
        queries.ask(
            view ->
                WebExchange.json(
                    json -> {
                      ProgrammeJson programmes = new ProgrammeJson(view, who, json, pictures);
                      JsonMembers.objects(
                          json, "items", reminders, one -> reminder(json, one, who, programmes));
                      JsonMembers.optional(
                          json, "nextDue", reminders.stream().findFirst().flatMap(Reminder::due));
                    })));
  }

  public void remind(WebExchange exchange) throws IOException {
    String kind = exchange.text("kind");
    if (kind.equals("search")) {
      make(exchange, profiles -> profiles.current().remindOfSearch(exchange.text("q")).id());
      return;
    } else if (!kind.equals("programme") && !kind.equals("series")) {
      throw new HttpStatusException(400, "kind must be programme, series or search");
    }
    Key service = queries.service(exchange);
    Programme programme =
        viewers
            .of(exchange)
            .admit(queries.ask(view -> GuideQueries.programme(view, service, exchange)));
    make(
        exchange,
        profiles ->
            (kind.equals("series")
                    ? profiles.current().remindOfSeries(programme)
                    : profiles.current().remind(programme))
                .id());
  }

  public void cancel(WebExchange exchange) throws IOException {
    change(
        exchange,
        profiles -> {
          if (!profiles.current().cancel(exchange.text("id"))) {
            throw new HttpStatusException(404, "there is no such reminder");
          }
        });
  }

  public void unlock(WebExchange exchange) throws IOException {
    String pin = exchange.formField("pin");
    long wait = waitSeconds(viewers.profiles());
    if (wait > 0) {
      exchange.response.setHeader("Retry-After", Long.toString(wait));
      throw new HttpStatusException(429, "too many PINs were wrong; wait " + wait + " s");
    }
    change(exchange, profiles -> viewers.remember(exchange, profiles.unlock(pin)));
  }

  public void lock(WebExchange exchange) throws IOException {
    change(exchange, profiles -> viewers.settingsOf(exchange).ifPresent(ParentalSettings::close));
  }

  /** The screen that sets the first PIN is unlocked, to go on to the limits. */
  public void setPin(WebExchange exchange) throws IOException {
    String pin = exchange.formField("pin");
    change(
        exchange,
        profiles -> {
          ParentalSettings settings = settings(exchange);
          settings.setPin(pin);
          viewers.remember(exchange, settings);
        });
  }

  public void setLimit(WebExchange exchange) throws IOException {
    OptionalInt age =
        exchange.text("age").isEmpty()
            ? OptionalInt.empty()
            : OptionalInt.of(exchange.number("age", 0, 0, OLDEST));
    change(exchange, profiles -> settings(exchange).setAgeLimit(named(exchange, "profile"), age));
  }

  private ParentalSettings settings(WebExchange exchange) throws IOException, PinException {
    Optional<ParentalSettings> settings = viewers.settingsOf(exchange);
    if (!settings.isPresent() && viewers.profiles().hasPin()) {
      throw new PinException("the PIN is needed");
    }
    return settings.isPresent() ? settings.get() : viewers.profiles().unlock("");
  }

  private Profile named(WebExchange exchange, String parameter) {
    return viewers.profiles().all().stream()
        .filter(one -> one.id().equals(exchange.text(parameter)))
        .findFirst()
        .orElseThrow(() -> new HttpStatusException(404, "there is no such profile"));
  }

  private void change(WebExchange exchange, Step step) throws IOException {
    make(
        exchange,
        profiles -> {
          step.apply(profiles);
          return null;
        });
  }

  private void make(WebExchange exchange, Change change) throws IOException {
    String id;
    try {
      id = change.apply(viewers.profiles());
    } catch (PinException e) {
      throw HttpStatusException.needsPin(String.valueOf(e.getMessage()));
    } catch (IllegalArgumentException e) {
      throw new HttpStatusException(400, String.valueOf(e.getMessage()));
    } catch (IOException e) {
      throw new HttpStatusException(503, "it cannot be kept: " + e.getMessage());
    }
    if (id == null) {
      exchange.response.setStatus(204);
    } else {
      exchange.sendJson(WebExchange.json(json -> json.write("id", id)));
    }
  }

  private static boolean adds(WebExchange exchange) {
    return exchange.request.getMethod().equals("POST");
  }

  private static long waitSeconds(Profiles profiles) {
    return (profiles.pinWait().toMillis() + 999) / 1000;
  }

  private static void profile(JsonGenerator json, Profile profile) {
    json.write("id", profile.id()).write("name", profile.name());
    JsonMembers.strings(json, "languages", profile.viewer().languages().stream());
    profile.ageLimit().ifPresent(age -> json.write("ageLimit", age));
  }

  private static void reminder(
      JsonGenerator json, Reminder reminder, RequestViewer who, ProgrammeJson programmes) {
    boolean barred = reminder.next().filter(who::bars).isPresent();
    json.write("id", reminder.id())
        .write("kind", JsonMembers.word(reminder.kind()))
        .write("title", barred ? "" : reminder.title())
        .write("state", JsonMembers.word(reminder.state()));
    JsonMembers.optional(json, "serviceName", Optional.of(reminder.serviceName()));
    JsonMembers.optional(json, "due", reminder.due());
    reminder
        .next()
        .ifPresent(
            next -> {
              json.writeStartObject("next");
              programmes.programme(next);
              json.writeEnd();
            });
  }
}
