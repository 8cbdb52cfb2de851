package org.airguide.oma;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Optional;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.GuideFilter;
import org.airguide.api.format.GuideSink;
import org.airguide.api.format.GuideTransaction;
import org.airguide.api.format.OriginRecency;
import org.airguide.api.model.Key;
import org.airguide.base.bytes.BoundedStreams;
import org.airguide.base.bytes.Compression;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LogoPictures;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlReader;
import org.airguide.oma.element.OmaDialect;
import org.airguide.oma.fragment.FragmentTypes;
import org.airguide.oma.http.InteractionChannel;
import org.airguide.oma.sgdd.Sgdd;
import org.airguide.oma.sgdd.SgddReader;
import org.airguide.oma.sgdd.SgduDeclaration;
import org.airguide.oma.sgdu.Sgdu;
import org.airguide.oma.sgdu.SgduApplier;
import org.airguide.oma.sgdu.SgduEntry;
import org.airguide.oma.sgdu.SgduLayout;
import org.airguide.oma.sgdu.SgduReading;
import org.jspecify.annotations.Nullable;

/**
 * Reads one object into one origin, whole or not at all. It goes by content, since names and types
 * mislead.
 */
final class GuideObjectReader {
  private static final int MAX_PROCEDURE = 16 * 1024;

  private final OmaContext context;
  private final GuideSink sink;
  private final InteractionChannel channel;
  private final GuideFilter filter;
  private final ReceivedObject object;
  private final ObjectAddress address;

  /** Null for an object that was pushed, and so has no rounds. */
  private final @Nullable OnAirTracker tracker;

  private boolean recognised;

  /** Set if it was a descriptor, even one that was left out as old. */
  @Nullable Key descriptorKey;

  Optional<Sgdd> sgdd = Optional.empty();
  boolean needsRepeat;

  GuideObjectReader(
      InteractionChannel channel, ReceivedObject object, @Nullable OnAirTracker tracker) {
    this.tracker = tracker;
    this.channel = channel;
    this.context = channel.context;
    this.sink = channel.sink;
    this.filter = channel.filter;
    this.object = object;
    this.address = object.address();
  }

  /** Names the origin of an object, once it is known whether that is a descriptor. */
  interface Owner {
    String of(boolean isDescriptor);
  }

  void read(Owner owner, SessionPlanner planner) throws IOException {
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
        xml(in, owner, planner);
      } else {
        unit(in, owner, planner);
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
    byte[] bytes =
        BoundedStreams.readAll(BoundedStreams.limited(in, LogoPictures.MAX_BYTES, "a logo"));
    String origin = owner.of(false);
    sink.atomically(
        transaction -> {
          transaction.keepPicture(
              origin, address.entry().location().orElse("TOI " + address.entry().toi()), bytes);
          markSeen(transaction, origin);
        });
  }

  private void xml(BufferedInputStream in, Owner owner, SessionPlanner planner) throws IOException {
    in.mark(context.settings.maxFragment);
    context.xml.open(in);
    if (context.xml.name().equals(SgddReader.ROOT)) {
      in.mark(0);
      recognised = true;
      descriptor(owner.of(true), planner);
    } else if (FragmentTypes.numberOf(context.xml.name()) > 0) {
      recognised = true;
      in.reset();
      SgduEntry entry =
          new SgduEntry(
              0,
              0,
              SgduEntry.Body.XML,
              BoundedStreams.readAll(
                  BoundedStreams.limited(in, context.settings.maxFragment, "a fragment")));
      update(owner.of(false), planner, OmaDialect.PUBLISHED, applier -> applier.take(entry), false);
    } else if (context.xml.name().equalsIgnoreCase("associatedProcedureDescription")) {
      in.reset();
      channel.offer(
          address,
          BoundedStreams.readAll(
              BoundedStreams.limited(in, MAX_PROCEDURE, "a delivery procedure")));
    } else if (ObjectClassifier.claimsToBeGuide(address.entry())) {
      throw new MalformedException(
          "its root element is " + UntrustedText.excerpt(context.xml.name()));
    }
  }

  private void descriptor(String origin, SessionPlanner planner) throws IOException {
    SgddReader.Admission admission = SgddReader.Admission.BY_VERSION;
    if (tracker != null) {
      admission = tracker.admission(origin, address, sink.heard(origin));
    }
    descriptor(origin, planner, admission);
  }

  private void descriptor(String origin, SessionPlanner planner, SgddReader.Admission admission)
      throws IOException {
    sink.atomically(
        transaction -> {
          SgddReader reader =
              new SgddReader(context, transaction, filter, sink.now(), origin, address);
          sgdd = reader.read(planner.admit(reader.key()), channel.isOpenTo(address), admission);
          descriptorKey = reader.key();
          for (SgduDeclaration declaration :
              sgdd.map(read -> read.lacking).orElse(Collections.emptyList())) {
            if (declaration.request.isPresent() && declaration.toi.isPresent()) {
              transaction.setSeen(
                  ObjectRouter.fingerprint(
                      origin, declaration.request.get().session(), declaration.toi.get()),
                  false);
            }
          }
        });
  }

  private void unit(BufferedInputStream in, Owner owner, SessionPlanner planner)
      throws IOException {
    Sgdu sgdu =
        SgduLayout.open(in, context.settings.layouts, context.settings.maxFragment)
            .orElseThrow(
                () -> new MalformedException("its header fits no layout of a delivery unit"));
    recognised = true;
    String origin = owner.of(false);
    update(origin, planner, sgdu.dialect(), sgdu::read, true);
    if (!needsRepeat) {
      channel.heard(origin, address);
    }
  }

  private interface Pieces {
    void giveTo(SgduApplier applier) throws IOException;
  }

  /** On the air the rounds decide between the two. Saved files have none, so the user must. */
  private void reportConflict(FragmentRecord leftOut) {
    if (!address.session().isPresent()) {
      context.findings.report(
          OmaFinding.CONFLICT,
          address.toString(),
          "its fragment "
              + UntrustedText.excerpt(leftOut.key().id())
              + " is left out, since a different one with that id and version "
              + leftOut.version()
              + " was read first");
    }
  }

  private void update(
      String origin, SessionPlanner planner, OmaDialect dialect, Pieces pieces, boolean marks)
      throws IOException {
    SgduReading reading =
        tracker == null
            ? null
            : new SgduReading(
                tracker.rounds.contest(address),
                planner.router(),
                sink.heard(origin) != OriginRecency.EARLIER,
                this::reportConflict);
    if (reading != null && tracker != null && tracker.areContested()) {
      reading.contestDeclarations();
    }
    sink.atomically(
        transaction -> {
          SgduApplier applier =
              new SgduApplier(context, transaction, origin, address.toString(), dialect);
          pieces.giveTo(reading == null ? applier : applier.carriedBy(reading));
          needsRepeat = marks && applier.needsRepeat();
          if (marks && !needsRepeat && (reading == null || reading.isApplied())) {
            markSeen(transaction, origin);
          }
        });
    if (tracker != null) {
      tracker.changed(origin);
    }
  }

  private void markSeen(GuideTransaction transaction, String origin) throws IOException {
    if (address.session().isPresent()) {
      transaction.setSeen(
          ObjectRouter.fingerprint(origin, address.session().get(), address.entry().toi()), true);
      transaction.setSeen(
          ObjectRouter.detailedFingerprint(origin, address.session().get(), address), true);
    }
  }
}
