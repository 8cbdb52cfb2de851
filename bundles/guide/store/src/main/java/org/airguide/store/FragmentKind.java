package org.airguide.store;

import org.airguide.api.model.Access;
import org.airguide.api.model.Content;
import org.airguide.api.model.Fragment;
import org.airguide.api.model.Interactivity;
import org.airguide.api.model.Preview;
import org.airguide.api.model.PurchaseChannel;
import org.airguide.api.model.PurchaseData;
import org.airguide.api.model.PurchaseItem;
import org.airguide.api.model.Schedule;
import org.airguide.api.model.Service;
import org.airguide.api.model.SessionDescription;

/** The types of fragment, with the numbers that are stored for them. */
public enum FragmentKind {
  SERVICE(1, Service.class),
  CONTENT(2, Content.class),
  SCHEDULE(3, Schedule.class),
  ACCESS(4, Access.class),
  PURCHASE_ITEM(5, PurchaseItem.class),
  PURCHASE_DATA(6, PurchaseData.class),
  PURCHASE_CHANNEL(7, PurchaseChannel.class),
  PREVIEW(8, Preview.class),
  INTERACTIVITY(9, Interactivity.class),
  SESSION_DESCRIPTION(10, SessionDescription.class),
  OTHER(0, Fragment.class);

  private static final FragmentKind[] ALL = values();

  public final int code;

  @SuppressWarnings("ImmutableEnumChecker") // A class object does not change.
  private final Class<? extends Fragment> type;

  FragmentKind(int code, Class<? extends Fragment> type) {
    this.code = code;
    this.type = type;
  }

  public static FragmentKind of(Class<? extends Fragment> actual) {
    for (FragmentKind kind : ALL) {
      if (kind.type.isAssignableFrom(actual)) {
        return kind;
      }
    }
    return OTHER;
  }

  public static FragmentKind of(int code) {
    return code >= 1 && code < ALL.length ? ALL[code - 1] : OTHER;
  }
}
