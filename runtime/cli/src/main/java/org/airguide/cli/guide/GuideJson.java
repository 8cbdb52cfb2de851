package org.airguide.cli.guide;

import jakarta.json.JsonException;
import jakarta.json.stream.JsonGenerator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.airguide.api.delivery.SltService;
import org.airguide.api.guide.Completeness;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Offer;
import org.airguide.api.guide.Permission;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Tuning;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Access;
import org.airguide.api.model.Content;
import org.airguide.api.model.Described;
import org.airguide.api.model.Element;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Key;
import org.airguide.api.model.Preview;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.SessionDescription;
import org.airguide.api.model.TransportStreamService;
import org.airguide.api.model.Window;
import org.airguide.base.time.TimeTexts;
import org.airguide.cli.analysis.TreePrinter;

/**
 * The guide as JSON: each service with its answers and programmes, then every fragment as a tree.
 */
final class GuideJson {
  private final GuideSelection selection;
  private final Completeness state;
  private final GuideView view;
  private final Viewer viewer;
  private final Writer out;
  private final JsonGenerator json;
  private final Supplier<JsonGenerator> lines;
  private final TimeTexts times = new TimeTexts(Instant::toString);
  private boolean hasFragment;

  GuideJson(GuideSelection selection, Completeness state, Writer out) {
    this.selection = selection;
    this.state = state;
    this.view = selection.view;
    this.viewer = selection.viewer;
    this.out = out;
    this.json = TreePrinter.generator(out);
    this.lines = TreePrinter.compactGenerators(out);
  }

  void write() throws IOException {
    try {
      json.writeStartObject();
      optional("time", view.time());
      json.write("complete", state.isComplete())
          .write("declared", state.declared())
          .write("missing", state.missing());
      objects("services", selection.services, this::service);
      if (!selection.isNarrowed()) {
        json.writeStartArray("fragments").flush();
        view.forEach(Fragment.class, this::fragment);
        json.writeEnd();
      }
      json.writeEnd().close();
    } catch (JsonException e) {
      throw TreePrinter.cause(e);
    }
  }

  private void service(Service service) {
    Key key = service.key();
    json.write("id", key.id())
        .write("origin", key.origin())
        .write("name", selection.text(service.names()));
    optional("channel", service.channel());
    strings("types", service.types());
    described(service);
    Permission permission = view.permission(key, viewer);
    strings("barredBy", permission.bars());
    objects("tunings", view.tunings(key, viewer), this::tuning);
    objects("offers", view.offers(key, viewer), this::offer);
    json.writeStartObject("previews");
    for (Preview.Usage usage : Preview.Usage.values()) {
      optional(word(usage), view.preview(key, usage, viewer).map(preview -> preview.key().id()));
    }
    json.writeEnd();
    strings(
        "interactivity",
        view.interactivities(key).stream().map(one -> one.key().id()).collect(Collectors.toList()));
    objects("cachecasts", view.cachecasts(key), this::cachecast);
    json.writeStartArray("programmes");
    selection.programmes(
        service,
        one -> {
          programme(one);
          return true;
        });
    json.writeEnd();
  }

  private void programme(Programme programme) {
    json.writeStartObject();
    json.write("start", times.of(programme.start())).write("stop", times.of(programme.stop()));
    json.write("contentId", programme.contentId()).write("title", selection.title(programme));
    programme.content().ifPresent(this::described);
    programme.content().ifPresent(this::episode);
    if (programme.isRepeat()) {
      json.write("repeat", true);
    }
    json.writeEnd();
  }

  private void episode(Content content) {
    optional(
        "episodeTitle",
        Optional.of(selection.text(content.episodeTitles())).filter(text -> !text.isEmpty()));
    content.season().ifPresent(number -> json.write("season", number));
    content.episode().ifPresent(number -> json.write("episodeNumber", number));
    content.part().ifPresent(number -> json.write("part", number));
    optional("seriesId", content.seriesId());
    content.year().ifPresent(year -> json.write("year", year));
    if (!content.credits().isEmpty()) {
      objects(
          "credits",
          content.credits(),
          credit -> {
            json.write("role", word(credit.role())).write("name", credit.name());
            optional("character", Optional.of(credit.character()).filter(text -> !text.isEmpty()));
          });
    }
    if (content.flags().contains(Content.Flag.SUBTITLES)) {
      json.write("subtitles", true);
    }
    if (content.flags().contains(Content.Flag.AUDIO_DESCRIPTION)) {
      json.write("audioDescription", true);
    }
  }

  private void described(Described item) {
    optional(
        "description",
        Optional.of(selection.text(item.descriptions())).filter(text -> !text.isEmpty()));
    List<String> genres = new ArrayList<>();
    item.genres().forEach(genre -> genres.add(selection.text(genre)));
    strings("genres", genres);
    strings("ratings", item.ratings());
    strings("icons", item.icons());
    if (item.isEmergency()) {
      json.write("emergency", true);
    }
  }

  private void tuning(Tuning tuning) {
    Access access = tuning.access();
    json.write("access", access.key().id()).write("scrambled", access.isScrambled());
    strings("keySystems", access.keySystems());
    strings("networks", access.networks());
    strings("serviceClasses", access.serviceClasses());
    strings("languages", tuning.languages());
    strings("urls", access.urls());
    tuning.sltService().ifPresent(this::sltService);
    tuning.transportStreamService().ifPresent(this::transportStreamService);
    access.bandwidth().ifPresent(rate -> json.write("kbps", rate));
    objects(
        "streams",
        tuning.streams(),
        stream -> {
          json.write("media", stream.media()).write("protocol", stream.protocol());
          optional("address", stream.flow());
          stream
              .session()
              .ifPresent(session -> session.tsi().ifPresent(tsi -> json.write("tsi", tsi)));
          strings("codecs", stream.codecs());
        });
  }

  private void transportStreamService(TransportStreamService service) {
    service.originalNetworkId().ifPresent(id -> json.write("originalNetworkId", id));
    json.write("transportStreamId", service.transportStreamId())
        .write("serviceId", service.serviceId())
        .write("deliverySystem", word(service.deliverySystem()));
    service.frequency().ifPresent(hertz -> json.write("frequency", hertz));
  }

  private void sltService(SltService service) {
    json.writeStartArray("bsids");
    service.bsids().forEach(bsid -> json.write(bsid.intValue()));
    json.writeEnd().write("serviceId", service.serviceId());
  }

  private void offer(Offer offer) {
    json.write("item", offer.item().key().id())
        .write("name", selection.text(offer.item().names()))
        .write("status", word(offer.status()));
    objects(
        "prices",
        offer.prices(),
        price -> {
          json.write("currency", price.currency()).write("amount", price.amount());
          optional("period", price.period());
        });
    strings(
        "promotions",
        offer.promotions().stream()
            .map(one -> selection.text(one.titles()))
            .collect(Collectors.toList()));
    strings(
        "channels",
        offer.channels().stream().map(one -> one.key().id()).collect(Collectors.toList()));
  }

  private void cachecast(Schedule.Entry entry) {
    json.write("contentId", entry.id());
    strings(
        "distributions",
        entry.distributions().stream().map(Window::span).collect(Collectors.toList()));
    strings(
        "presentations",
        entry.presentations().stream().map(Window::span).collect(Collectors.toList()));
    strings("autoStarts", entry.autoStarts());
  }

  /**
   * Each takes one line. Indented, the trees would be three times as long, and most of the work.
   */
  private void fragment(Fragment fragment) {
    Element root = fragment.element();
    String type =
        fragment instanceof SessionDescription
            ? ((SessionDescription) fragment).type().name()
            : root.name();
    try {
      out.write(hasFragment ? ",\n        " : "\n        ");
      hasFragment = true;
      JsonGenerator line = lines.get();
      line.writeStartObject()
          .write("type", type)
          .write("id", fragment.key().id())
          .write("origin", fragment.key().origin());
      line.write("version", fragment.version()).write("stale", fragment.isStale());
      fragment.validity().start().ifPresent(time -> line.write("validFrom", times.of(time)));
      fragment.validity().end().ifPresent(time -> line.write("validTo", times.of(time)));
      TreePrinter.json(line.writeKey("tree")).add(root);
      line.writeEnd().close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private <T> void objects(String name, List<T> values, Consumer<T> members) {
    json.writeStartArray(name);
    for (T value : values) {
      json.writeStartObject();
      members.accept(value);
      json.writeEnd();
    }
    json.writeEnd();
  }

  /** Leaves an empty list out. */
  private void strings(String name, Collection<?> values) {
    if (!values.isEmpty()) {
      json.writeStartArray(name);
      values.forEach(value -> json.write(word(value)));
      json.writeEnd();
    }
  }

  private void optional(String name, Optional<?> value) {
    value.ifPresent(present -> json.write(name, present.toString()));
  }

  private static String word(Object value) {
    return value instanceof Enum
        ? value.toString().toLowerCase(Locale.ROOT).replace('_', '-')
        : value.toString();
  }
}
