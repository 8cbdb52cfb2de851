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
    int longest = fragment.key().id().length();
    for (LenientElement child : root.all()) {
      longest = Math.max(longest, child.attribute("IDRef").orElse("").length());
    }
    if (longest > EsgTypes.MAX_ID) {
      throw new MalformedException("an id is past the limit of " + EsgTypes.MAX_ID + " characters");
    }
    if (fragment instanceof ScheduleEventFragment) {
      times(
          root,
          ((ScheduleEventFragment) fragment).span,
          ScheduleEventFragment.START,
          ScheduleEventFragment.END);
      if (((Schedule) fragment).serviceId().isEmpty()) {
        throw new MalformedException("it names no service");
      }
    } else if (fragment instanceof PurchaseFragment) {
      times(root, EsgTypes.span(root, "start", "end"), "start", "end");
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

  /** Takes the span as it was read, in which a time that cannot be read is an open end. */
  private static void times(LenientElement root, Span span, String from, String to)
      throws MalformedException {
    for (String name : Arrays.asList(from, to)) {
      boolean read = (name.equals(from) ? span.start() : span.end()).isPresent();
      Optional<String> text = read ? Optional.empty() : root.value(name);
      if (text.isPresent()) {
        throw new MalformedException(fault(text.get(), name) + ", which is no time");
      }
    }
    if (span.end().orElse(Instant.MAX).isBefore(span.start().orElse(Instant.MIN))) {
      throw new MalformedException("it ends before it starts");
    }
  }

  private static String fault(String text, String name) {
    return "it has '" + UntrustedText.excerpt(text) + "' for " + name;
  }
}
