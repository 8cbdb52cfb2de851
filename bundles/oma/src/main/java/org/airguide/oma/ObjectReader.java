package org.airguide.oma;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.Optional;
import org.airguide.api.delivery.ObjectAddress;
import org.airguide.api.delivery.ReceivedObject;
import org.airguide.api.format.Changes;
import org.airguide.api.format.FragmentRecord;
import org.airguide.api.format.Intake;
import org.airguide.api.format.Interest;
import org.airguide.api.format.Recency;
import org.airguide.api.model.Key;
import org.airguide.oma.model.Dialect;
import org.airguide.oma.model.FragmentTypes;
import org.airguide.oma.unit.Layout;
import org.airguide.oma.unit.Piece;
import org.airguide.oma.unit.Unit;
import org.airguide.wire.Compression;
import org.airguide.wire.MalformedException;
import org.airguide.wire.Streams;
import org.airguide.wire.Text;
import org.airguide.wire.model.Pictures;
import org.airguide.wire.xml.XmlReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads one object into one origin, whole or not at all. It goes by content, since names and types
 * mislead.
 */
final class ObjectReader {
  private static final int MAX_PROCEDURE = 16 * 1024;

  private final Workbench bench;
  private final Intake intake;
  private final Interaction channel;
  private final Interest interest;
  private final ReceivedObject object;
  private final ObjectAddress address;

  /** Null for an object that was pushed, and so has no rounds. */
  private final @Nullable Editions editions;

  private boolean recognised;

  /** Set if it was a descriptor, even one that was left out as old. */
  @Nullable Key descriptorKey;

  Optional<Descriptor> descriptor = Optional.empty();
  boolean needsRepeat;

  ObjectReader(Interaction channel, ReceivedObject object, @Nullable Editions editions) {
    this.editions = editions;
    this.channel = channel;
    this.bench = channel.bench;
    this.intake = channel.intake;
    this.interest = channel.interest;
    this.object = object;
    this.address = object.address();
  }

  /** Names the origin of an object, once it is known whether that is a descriptor. */
  interface Owner {
    String of(boolean isDescriptor);
  }

  void read(Owner owner, Plan plan) throws IOException {
    // A saved .xml file that is broken before its root may well have been a fragment.
    boolean savedXml =
        !address.session().isPresent()
            && address.entry().location().orElse("").matches("(?is).*\\.xml");
    recognised = savedXml || Kinds.claimsToBeGuide(address.entry());
    try (InputStream raw = object.open();
        BufferedInputStream inflated = Compression.gunzipIfNeeded(raw)) {
      BufferedInputStream in =
          new BufferedInputStream(
              Streams.limited(inflated, bench.settings.maxObject, "a guide object"));
      byte[] head = Streams.peek(in, Kinds.HEAD);
      if (head.length == 0) {
        throw new MalformedException("it is empty");
      } else if (Pictures.isPicture(head)) {
        picture(in, owner);
      } else if (XmlReader.startsLikeXml(head)) {
        xml(in, owner, plan);
      } else {
        unit(in, owner, plan);
      }
    } catch (MalformedException e) {
      descriptorKey = null;
      if (recognised) {
        bench.findings.report(
            OmaFinding.BAD_OBJECT, address.toString(), "left out: " + e.getMessage());
      }
    }
  }

  private void picture(InputStream in, Owner owner) throws IOException {
    recognised = true;
    byte[] bytes = Streams.readAll(Streams.limited(in, Pictures.MAX_BYTES, "a logo"));
    String origin = owner.of(false);
    intake.atomically(
        changes -> {
          changes.keepPicture(
              origin, address.entry().location().orElse("TOI " + address.entry().toi()), bytes);
          markSeen(changes, origin);
        });
  }

  private void xml(BufferedInputStream in, Owner owner, Plan plan) throws IOException {
    in.mark(bench.settings.maxFragment);
    bench.xml.open(in);
    if (bench.xml.name().equals(DescriptorReader.ROOT)) {
      in.mark(0);
      recognised = true;
      descriptor(owner.of(true), plan);
    } else if (FragmentTypes.numberOf(bench.xml.name()) > 0) {
      recognised = true;
      in.reset();
      Piece piece =
          new Piece(
              0,
              0,
              Piece.Body.XML,
              Streams.readAll(Streams.limited(in, bench.settings.maxFragment, "a fragment")));
      update(owner.of(false), plan, Dialect.PUBLISHED, updater -> updater.take(piece), false);
    } else if (bench.xml.name().equalsIgnoreCase("associatedProcedureDescription")) {
      in.reset();
      channel.offer(
          address, Streams.readAll(Streams.limited(in, MAX_PROCEDURE, "a delivery procedure")));
    } else if (Kinds.claimsToBeGuide(address.entry())) {
      throw new MalformedException("its root element is " + Text.excerpt(bench.xml.name()));
    }
  }

  private void descriptor(String origin, Plan plan) throws IOException {
    DescriptorReader.Admission admission = DescriptorReader.Admission.BY_VERSION;
    if (editions != null) {
      admission = editions.admission(origin, address, intake.heard(origin));
    }
    descriptor(origin, plan, admission);
  }

  private void descriptor(String origin, Plan plan, DescriptorReader.Admission admission)
      throws IOException {
    intake.atomically(
        changes -> {
          DescriptorReader reader =
              new DescriptorReader(bench, changes, interest, intake.now(), origin, address);
          descriptor = reader.read(plan.admit(reader.key()), channel.isOpenTo(address), admission);
          descriptorKey = reader.key();
          for (DeclaredUnit unit :
              descriptor.map(read -> read.lacking).orElse(Collections.emptyList())) {
            if (unit.request.isPresent() && unit.toi.isPresent()) {
              changes.setSeen(
                  Routes.fingerprint(origin, unit.request.get().session(), unit.toi.get()), false);
            }
          }
        });
  }

  private void unit(BufferedInputStream in, Owner owner, Plan plan) throws IOException {
    Unit unit =
        Layout.open(in, bench.settings.layouts, bench.settings.maxFragment)
            .orElseThrow(
                () -> new MalformedException("its header fits no layout of a delivery unit"));
    recognised = true;
    String origin = owner.of(false);
    update(origin, plan, unit.dialect(), unit::read, true);
    if (!needsRepeat) {
      channel.heard(origin, address);
    }
  }

  private interface Pieces {
    void giveTo(Updater updater) throws IOException;
  }

  /** On the air the rounds decide between the two. Saved files have none, so the user must. */
  private void reportConflict(FragmentRecord leftOut) {
    if (!address.session().isPresent()) {
      bench.findings.report(
          OmaFinding.CONFLICT,
          address.toString(),
          "its fragment "
              + Text.excerpt(leftOut.key().id())
              + " is left out, since a different one with that id and version "
              + leftOut.version()
              + " was read first");
    }
  }

  private void update(String origin, Plan plan, Dialect dialect, Pieces pieces, boolean marks)
      throws IOException {
    UnitCarriage carriage =
        editions == null
            ? null
            : new UnitCarriage(
                editions.rounds.contest(address),
                plan.routes(),
                intake.heard(origin) != Recency.EARLIER,
                this::reportConflict);
    if (carriage != null && editions != null && editions.areContested()) {
      carriage.contestDeclarations();
    }
    intake.atomically(
        changes -> {
          Updater updater = new Updater(bench, changes, origin, address.toString(), dialect);
          pieces.giveTo(carriage == null ? updater : updater.carriedBy(carriage));
          needsRepeat = marks && updater.needsRepeat();
          if (marks && !needsRepeat && (carriage == null || carriage.isApplied())) {
            markSeen(changes, origin);
          }
        });
    if (editions != null) {
      editions.changed(origin);
    }
  }

  private void markSeen(Changes changes, String origin) throws IOException {
    if (address.session().isPresent()) {
      changes.setSeen(
          Routes.fingerprint(origin, address.session().get(), address.entry().toi()), true);
      changes.setSeen(Routes.detailedFingerprint(origin, address.session().get(), address), true);
    }
  }
}
