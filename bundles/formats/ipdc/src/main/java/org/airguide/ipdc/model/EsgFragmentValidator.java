package org.airguide.ipdc.model;

import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.airguide.api.model.Content;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.Span;
import org.airguide.base.bytes.MalformedException;
import org.airguide.base.model.LenientElement;
import org.airguide.base.text.UntrustedText;
import org.airguide.base.xml.XmlValues;

/** Looks over a fragment when it arrives, since its views pass over faults in silence. */
public final class EsgFragmentValidator {
  private EsgFragmentValidator() {}

  /**
   * Checks a fragment.
   *
   * @param ignored is told of each faulty value that costs only itself
   * @throws MalformedException for a fault that would make answers wrong
   */
  public static void check(Fragment fragment, Consumer<String> ignored) throws MalformedException {
    LenientElement root = (LenientElement) fragment.element();
    if (fragment.key().id().length() > EsgTypes.MAX_ID
        || root.all().stream()
            .anyMatch(child -> child.attribute("IDRef").orElse("").length() > EsgTypes.MAX_ID)) {
      throw new MalformedException("an id is past the limit of " + EsgTypes.MAX_ID + " characters");
    }
    if (fragment instanceof ScheduleEventFragment) {
      times(root, ScheduleEventFragment.START, ScheduleEventFragment.END);
      if (((Schedule) fragment).serviceId().isEmpty()) {
        throw new MalformedException("it names no service");
      }
    } else if (fragment instanceof PurchaseFragment) {
      times(root, "start", "end");
      if (((PurchaseData) fragment).itemId().isEmpty()) {
        throw new MalformedException("it names no service bundle");
      }
      root.all("Price").stream()
          .filter(price -> !PurchaseFragment.amountOf(price).isPresent())
          .forEach(price -> ignored.accept(fault(price.text(), "Price")));
    } else if (fragment instanceof AcquisitionFragment) {
      ((AcquisitionFragment) fragment).inlineDescriptions();
      ((AcquisitionFragment) fragment).fileSessions();
    } else if (fragment instanceof Content && !((Content) fragment).length().isPresent()) {
      root.value("Duration").ifPresent(text -> ignored.accept(fault(text, "Duration")));
    } else if (fragment instanceof Service && !root.number("ServiceNumber").isPresent()) {
      root.value("ServiceNumber").ifPresent(text -> ignored.accept(fault(text, "ServiceNumber")));
    }
  }

  private static void times(LenientElement root, String from, String to) throws MalformedException {
    for (String name : Arrays.asList(from, to)) {
      Optional<String> text = root.value(name);
      if (text.isPresent() && !XmlValues.dateTime(text.get()).isPresent()) {
        throw new MalformedException(fault(text.get(), name) + ", which is no time");
      }
    }
    Span span = EsgTypes.span(root, from, to);
    if (span.end().orElse(Instant.MAX).isBefore(span.start().orElse(Instant.MIN))) {
      throw new MalformedException("it ends before it starts");
    }
  }

  private static String fault(String text, String name) {
    return "it has '" + UntrustedText.excerpt(text) + "' for " + name;
  }
}
