package org.airguide.web;

import jakarta.json.stream.JsonGenerator;
import java.util.Collections;
import java.util.Optional;
import java.util.stream.Stream;
import org.airguide.api.delivery.SltService;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Offer;
import org.airguide.api.guide.Permission;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Tuning;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Access;
import org.airguide.api.model.Content;
import org.airguide.api.model.Key;
import org.airguide.api.model.Service;
import org.airguide.api.model.Terms;
import org.airguide.api.model.Texts;
import org.airguide.wire.Text;
import org.airguide.xmltv.Episode;
import org.airguide.xmltv.Xmltv;

/** Writes services and programmes for one viewer, within one question. */
final class Cards {
  private static final int LONGEST_NAME = 200;
  private static final int LONGEST_SUMMARY = 320;
  private static final int LONGEST_TEXT = 10_000;
  private static final int MOST_GENRES = 8;

  private final GuideView view;
  private final Viewer viewer;
  private final JsonGenerator json;
  private final Gallery gallery;

  Cards(GuideView view, Viewer viewer, JsonGenerator json, Gallery gallery) {
    this.view = view;
    this.viewer = viewer;
    this.json = json;
    this.gallery = gallery;
  }

  /**
   * Whether a programme has a genre, under its name in any language. Every one has the empty genre.
   */
  static boolean isOf(Programme programme, String genre) {
    return genre.isEmpty()
        || genresOf(programme)
            .flatMap(names -> names.byLanguage().values().stream())
            .anyMatch(genre::equalsIgnoreCase);
  }

  static Stream<Texts> genresOf(Programme programme) {
    return programme.content().map(Content::genres).orElse(Collections.emptyList()).stream()
        .filter(genre -> Xmltv.isName(genre) && genre.toString().length() <= LONGEST_NAME)
        .limit(MOST_GENRES);
  }

  void service(Service service) {
    Key key = service.key();
    json.write("ref", Library.refOf(key))
        .write("id", key.id())
        .write("origin", key.origin())
        .write("name", text(service.names(), LONGEST_NAME));
    Members.optional(json, "channel", service.channel().map(Text::excerpt));
    Members.strings(json, "types", service.types().stream());
    json.write("hasLogo", gallery.hasLogo(view, service));
  }

  void programme(Programme programme) {
    Optional<Content> content = programme.content();
    json.write("service", Library.refOf(programme.service()))
        .write("start", programme.start().toString())
        .write("stop", programme.stop().toString())
        .write("content", programme.contentId())
        .write("title", content.map(known -> text(known.names(), LONGEST_NAME)).orElse(""))
        .write(
            "summary",
            content.map(known -> text(known.descriptions(), LONGEST_SUMMARY)).orElse(""));
    Members.strings(json, "genres", genresOf(programme).map(genre -> text(genre, LONGEST_NAME)));
    Members.optional(
        json,
        "rating",
        content
            .flatMap(known -> known.ratings().stream().findFirst())
            .map(rating -> Text.excerpt(rating.label())));
  }

  void details(Programme programme) {
    programme(programme);
    programme
        .content()
        .ifPresent(
            content -> {
              Members.optional(
                  json, "description", Optional.of(text(content.descriptions(), LONGEST_TEXT)));
              Members.optional(
                  json, "episodeTitle", Optional.of(text(Episode.titles(content), LONGEST_NAME)));
              Members.optional(
                  json, "episode", Optional.ofNullable(Episode.numbers(content).get("onscreen")));
            });
    json.write("hasPicture", gallery.hasPicture(view, programme));
    Permission permission = view.permission(programme, viewer);
    Members.strings(json, "ratings", permission.ratings().stream());
    Members.strings(json, "barredBy", permission.bars().stream());
    Members.strings(json, "terms", permission.terms().stream().map(Terms::text));
    permission.isFree().ifPresent(free -> json.write("free", free));
    Members.objects(json, "offers", view.offers(programme, viewer), this::offer);
    Members.objects(json, "tunings", view.tunings(programme, viewer), this::tuning);
  }

  private void offer(Offer offer) {
    json.write("name", text(offer.item().names(), LONGEST_NAME))
        .write("status", Members.word(offer.status()));
    Members.objects(
        json,
        "prices",
        offer.prices(),
        price -> {
          json.write("currency", price.currency()).write("amount", price.amount());
          Members.optional(json, "period", price.period());
        });
    Members.strings(
        json,
        "promotions",
        offer.promotions().stream().map(one -> text(one.titles(), LONGEST_NAME)));
    Members.strings(
        json, "sellers", offer.channels().stream().map(one -> text(one.names(), LONGEST_NAME)));
  }

  private void tuning(Tuning tuning) {
    Access access = tuning.access();
    json.write("scrambled", access.isScrambled());
    tuning.sltService().ifPresent(this::sltService);
    access.bandwidth().ifPresent(rate -> json.write("kbps", rate));
    Members.strings(json, "networks", access.networks().stream());
    Members.strings(json, "keySystems", access.keySystems().stream());
    Members.strings(json, "languages", tuning.languages().stream());
    Members.strings(json, "urls", access.urls().stream());
    Members.objects(
        json,
        "streams",
        tuning.streams(),
        stream -> {
          json.write("media", stream.media()).write("protocol", stream.protocol());
          Members.optional(json, "address", stream.flow());
          Members.strings(json, "codecs", stream.codecs().stream());
        });
  }

  private void sltService(SltService service) {
    json.writeStartArray("bsids");
    service.bsids().forEach(bsid -> json.write(bsid.intValue()));
    json.writeEnd().write("serviceId", service.serviceId());
  }

  /** A fragment may hold a megabyte of text, and a page holds hundreds of programmes. */
  private String text(Texts texts, int longest) {
    String text = texts.in(viewer.languages());
    return text.codePointCount(0, text.length()) <= longest
        ? text
        : text.substring(0, text.offsetByCodePoints(0, longest - 1)) + "…";
  }
}
