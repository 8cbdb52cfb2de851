package org.airguide.web.handler;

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
import org.airguide.api.model.TransportStreamService;
import org.airguide.base.text.UntrustedText;
import org.airguide.xmltv.XmltvWriter;

/** Writes services and programmes for one viewer, within one question. */
final class ProgrammeJson {
  private static final int LONGEST_NAME = 200;
  private static final int LONGEST_SUMMARY = 320;
  private static final int LONGEST_TEXT = 10_000;
  private static final int MOST_GENRES = 8;

  private final GuideView view;
  private final RequestViewer who;
  private final Viewer viewer;
  private final JsonGenerator json;
  private final PictureHandler pictures;

  ProgrammeJson(GuideView view, RequestViewer who, JsonGenerator json, PictureHandler pictures) {
    this.view = view;
    this.who = who;
    this.viewer = who.viewer;
    this.json = json;
    this.pictures = pictures;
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
        .filter(genre -> XmltvWriter.isName(genre) && genre.toString().length() <= LONGEST_NAME)
        .limit(MOST_GENRES);
  }

  void service(Service service) {
    Key key = service.key();
    json.write("ref", GuideQueries.refOf(key))
        .write("id", key.id())
        .write("origin", key.origin())
        .write("name", text(service.names(), LONGEST_NAME));
    JsonMembers.optional(json, "channel", service.channel().map(UntrustedText::excerpt));
    JsonMembers.strings(json, "types", service.types().stream());
    json.write("hasLogo", pictures.hasLogo(view, service));
    who.lineup.ifPresent(
        lineup ->
            json.write("favourite", lineup.isFavourite(key)).write("hidden", lineup.isHidden(key)));
  }

  void programme(Programme programme) {
    boolean barred = who.bars(programme);
    Optional<Content> content = barred ? Optional.empty() : programme.content();
    json.write("service", GuideQueries.refOf(programme.service()))
        .write("start", programme.start().toString())
        .write("stop", programme.stop().toString())
        .write("content", programme.contentId())
        .write("title", content.map(known -> text(known.names(), LONGEST_NAME)).orElse(""))
        .write(
            "summary",
            content.map(known -> text(known.descriptions(), LONGEST_SUMMARY)).orElse(""));
    JsonMembers.strings(
        json,
        "genres",
        genresOf(programme).filter(genre -> !barred).map(genre -> text(genre, LONGEST_NAME)));
    JsonMembers.optional(
        json,
        "rating",
        programme
            .content()
            .flatMap(known -> known.ratings().stream().findFirst())
            .map(rating -> UntrustedText.excerpt(rating.label())));
    if (barred) {
      json.write("barred", true);
    }
    JsonMembers.optional(
        json, "reminder", who.lineup.flatMap(lineup -> lineup.reminderFor(programme)));
  }

  void details(Programme programme) {
    programme(programme);
    boolean barred = who.bars(programme);
    JsonMembers.optional(
        json, "seriesReminder", who.lineup.flatMap(lineup -> lineup.seriesReminderFor(programme)));
    programme
        .content()
        .filter(any -> !barred)
        .ifPresent(
            content -> {
              JsonMembers.optional(
                  json, "description", Optional.of(text(content.descriptions(), LONGEST_TEXT)));
              JsonMembers.optional(
                  json, "episodeTitle", Optional.of(text(content.episodeTitles(), LONGEST_NAME)));
              JsonMembers.optional(
                  json, "episode", Optional.ofNullable(content.episodeNumbers().get("onscreen")));
              series(programme, content);
            });
    json.write("hasPicture", !barred && pictures.hasPicture(view, programme));
    Permission permission = view.permission(programme, viewer);
    JsonMembers.strings(json, "ratings", permission.ratings().stream());
    JsonMembers.strings(json, "barredBy", permission.bars().stream());
    JsonMembers.strings(
        json, "terms", permission.terms().stream().filter(any -> !barred).map(Terms::text));
    permission.isFree().ifPresent(free -> json.write("free", free));
    JsonMembers.objects(
        json,
        "offers",
        barred ? Collections.emptyList() : view.offers(programme, viewer),
        this::offer);
    JsonMembers.objects(
        json,
        "tunings",
        barred ? Collections.emptyList() : view.tunings(programme, viewer),
        this::tuning);
  }

  private void series(Programme programme, Content content) {
    content.season().ifPresent(number -> json.write("season", number));
    content.episode().ifPresent(number -> json.write("episodeNumber", number));
    content.part().ifPresent(number -> json.write("part", number));
    JsonMembers.optional(json, "seriesId", content.seriesId());
    content.year().ifPresent(year -> json.write("year", year));
    JsonMembers.objects(
        json,
        "credits",
        content.credits(),
        credit -> {
          json.write("role", JsonMembers.word(credit.role())).write("name", credit.name());
          JsonMembers.optional(json, "character", Optional.of(credit.character()));
        });
    json.write("subtitles", content.flags().contains(Content.Flag.SUBTITLES))
        .write("audioDescription", content.flags().contains(Content.Flag.AUDIO_DESCRIPTION))
        .write("repeat", programme.isRepeat());
  }

  private void offer(Offer offer) {
    json.write("name", text(offer.item().names(), LONGEST_NAME))
        .write("status", JsonMembers.word(offer.status()));
    JsonMembers.objects(
        json,
        "prices",
        offer.prices(),
        price -> {
          json.write("currency", price.currency()).write("amount", price.amount());
          JsonMembers.optional(json, "period", price.period());
        });
    JsonMembers.strings(
        json,
        "promotions",
        offer.promotions().stream().map(one -> text(one.titles(), LONGEST_NAME)));
    JsonMembers.strings(
        json, "sellers", offer.channels().stream().map(one -> text(one.names(), LONGEST_NAME)));
  }

  private void tuning(Tuning tuning) {
    Access access = tuning.access();
    json.write("scrambled", access.isScrambled());
    tuning.sltService().ifPresent(this::sltService);
    tuning.transportStreamService().ifPresent(this::transportStreamService);
    access.bandwidth().ifPresent(rate -> json.write("kbps", rate));
    JsonMembers.strings(json, "networks", access.networks().stream());
    JsonMembers.strings(json, "keySystems", access.keySystems().stream());
    JsonMembers.strings(json, "languages", tuning.languages().stream());
    JsonMembers.strings(json, "urls", access.urls().stream());
    JsonMembers.objects(
        json,
        "streams",
        tuning.streams(),
        stream -> {
          json.write("media", stream.media()).write("protocol", stream.protocol());
          JsonMembers.optional(json, "address", stream.flow());
          JsonMembers.strings(json, "codecs", stream.codecs().stream());
        });
  }

  private void transportStreamService(TransportStreamService service) {
    service.originalNetworkId().ifPresent(id -> json.write("originalNetworkId", id));
    json.write("transportStreamId", service.transportStreamId())
        .write("serviceId", service.serviceId())
        .write("deliverySystem", JsonMembers.word(service.deliverySystem()));
    service.frequency().ifPresent(hertz -> json.write("frequency", hertz));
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
