package org.airguide.oma;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.delivery.Session;
import org.airguide.api.format.versioned.CarryingObject;
import org.airguide.api.format.versioned.VersionedBatch;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.io.IoConsumer;
import org.airguide.base.model.LogoPictures;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlReader;
import org.airguide.oma.element.OmaDialect;
import org.airguide.oma.fragment.FragmentTypes;
import org.airguide.oma.http.InteractionChannel;
import org.airguide.oma.sgdd.Sgdd;
import org.airguide.oma.sgdd.SgddParser;
import org.airguide.oma.sgdd.SgduDeclaration;
import org.airguide.oma.sgdu.Sgdu;
import org.airguide.oma.sgdu.SgduApplier;
import org.airguide.oma.sgdu.SgduConflictResolver;
import org.airguide.oma.sgdu.SgduEntry;
import org.airguide.oma.sgdu.SgduLayout;
import org.jspecify.annotations.Nullable;

/**
 * Reads one object into one origin, whole or not at all. It goes by content, since names and types
 * mislead.
 */
final class GuideObjectReader {
  private static final int MAX_PROCEDURE = 16 * 1024;

  private final OmaContext context;

  private final InteractionChannel channel;

  private final ReceivedObject object;
  private final ObjectAddress address;

  private final OnAirTracker tracker;

  /** An object that was pushed has no rounds, so only its versions count. */
  private final boolean pushed;

  private boolean recognised;

  /** Set if it was a descriptor, even one that was left out as old. */
  @Nullable Key descriptorKey;

  Optional<Sgdd> sgdd = Optional.empty();
  boolean needsRepeat;

  GuideObjectReader(
      InteractionChannel channel, ReceivedObject object, OnAirTracker tracker, boolean pushed) {
    this.tracker = tracker;
    this.pushed = pushed;
    this.channel = channel;
    this.context = channel.context;

    this.object = object;
    this.address = object.address();
  }

  /** Names the origin of an object, once it is known whether that is a descriptor. */
  interface Owner {
    String of(boolean isDescriptor);
  }

  void read(Owner owner) throws IOException {
    // A saved .xml file that is broken before its root may well have been a fragment.
    boolean savedXml =
        !address.session().isPresent()
            && address.entry().location().orElse("").matches("(?is).*\\.xml");
    recognised = savedXml || ObjectClassifier.claimsToBeGuide(address.entry());
    try (InputStream raw = object.open();
        BufferedInputStream inflated = Compression.gunzipIfNeeded(raw)) {
      BufferedInputStream in =
          new BufferedInputStream(
              BoundedStreams.limited(inflated, context.settings.maxObject, "a guide object"));
      byte[] head = BoundedStreams.peek(in, ObjectClassifier.HEAD);
      if (head.length == 0) {
        throw new MalformedException("it is empty");
      } else if (LogoPictures.isPicture(head)) {
        picture(in, owner);
      } else if (XmlReader.startsLikeXml(head)) {
        xml(in, owner);
      } else {
        unit(in, owner);
      }
    } catch (MalformedException e) {
      descriptorKey = null;
      if (recognised) {
        context.findings.report(
            OmaFinding.BAD_OBJECT, address.toString(), "left out: " + e.getMessage());
      }
    }
  }

  private void picture(InputStream in, Owner owner) throws IOException {
    recognised = true;
    byte[] bytes = BoundedStreams.readAll(in, LogoPictures.MAX_BYTES, "a logo");
    String origin = owner.of(false);
    try (VersionedBatch batch = context.versioned.batch(origin)) {
      batch.addPicture(address.entry().location().orElse("TOI " + address.entry().toi()), bytes);
      batch.apply(CarryingObject.NONE);
    }
    markApplied(origin);
  }

  private void xml(BufferedInputStream in, Owner owner) throws IOException {
    in.mark(context.settings.maxFragment);
    context.xml.open(in);
    if (context.xml.name().equals(SgddParser.ROOT)) {
      in.mark(0);
      recognised = true;
      descriptor(owner.of(true));
    } else if (FragmentTypes.numberOf(context.xml.name()) > 0) {
      recognised = true;
      in.reset();
      SgduEntry entry =
          new SgduEntry(
              0,
              0,
              SgduEntry.Body.XML,
              BoundedStreams.readAll(in, context.settings.maxFragment, "a fragment"));
      update(owner.of(false), OmaDialect.PUBLISHED, applier -> applier.take(entry), false);
    } else if (context.xml.name().equalsIgnoreCase("associatedProcedureDescription")) {
      in.reset();
      channel.offer(address, BoundedStreams.readAll(in, MAX_PROCEDURE, "a delivery procedure"));
    } else if (ObjectClassifier.claimsToBeGuide(address.entry())) {
      throw new MalformedException(
          "its root element is " + UntrustedText.excerpt(context.xml.name()));
    }
  }

  private void descriptor(String origin) throws IOException {
    SgddParser.Admission admission =
        pushed ? SgddParser.Admission.BY_VERSION : tracker.admission(origin, address);
    try (SgddParser reader = new SgddParser(context, channel.filter, origin, address)) {
      sgdd = reader.read(channel.planner.admit(reader.key()), channel.isOpenTo(address), admission);
      descriptorKey = reader.key();
    }
    Set<Long> lacking = new HashSet<>();
    for (SgduDeclaration unit : sgdd.map(read -> read.lacking).orElse(Collections.emptyList())) {
      if (unit.request.isPresent() && unit.toi.isPresent()) {
        lacking.add(ObjectRouter.fingerprint(origin, unit.request.get().session(), unit.toi.get()));
      }
    }
    context.versioned.forgetApplied(lacking::contains);
  }

  private void unit(BufferedInputStream in, Owner owner) throws IOException {
    Sgdu sgdu =
        SgduLayout.open(in, context.settings.layouts, context.settings.maxFragment)
            .orElseThrow(
                () -> new MalformedException("its header fits no layout of a delivery unit"));
    recognised = true;
    String origin = owner.of(false);
    update(origin, sgdu.dialect(), sgdu::read, true);
    if (!needsRepeat) {
      channel.heard(origin, address);
    }
  }

  private void update(
      String origin, OmaDialect dialect, IoConsumer<SgduApplier> pieces, boolean marks)
      throws IOException {
    Optional<SgduConflictResolver> reading =
        pushed ? Optional.empty() : Optional.of(tracker.reading(origin, address));
    try (SgduApplier applier =
        new SgduApplier(context, channel, origin, address.toString(), dialect)) {
      pieces.accept(applier);
      applier.apply(reading.isPresent() ? reading.get() : CarryingObject.NONE);
      needsRepeat = marks && applier.needsRepeat();
    }
    if (marks && !needsRepeat && reading.map(SgduConflictResolver::isApplied).orElse(true)) {
      markApplied(origin);
    }
    if (!pushed) {
      tracker.changed(origin);
    }
  }

  private void markApplied(String origin) throws IOException {
    if (address.session().isPresent()) {
      Session session = address.session().get();
      context.versioned.markApplied(
          ObjectRouter.fingerprint(origin, session, address.entry().toi()),
          ObjectRouter.detailedFingerprint(origin, session, address));
    }
  }
}
