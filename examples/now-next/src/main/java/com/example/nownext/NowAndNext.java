package com.example.nownext;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.airguide.api.guide.Guide;
import org.airguide.api.guide.GuideChange;
import org.airguide.api.guide.GuideListener;
import org.airguide.api.guide.GuideView;
import org.airguide.api.guide.Programme;
import org.airguide.api.guide.Viewer;
import org.airguide.api.model.Service;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;

/** Prints what each service has on, whenever the guide has changed. */
@Component(immediate = true)
public final class NowAndNext implements GuideListener {
  private final Guide guide;

  @Activate
  public NowAndNext(@Reference Guide guide) {
    this.guide = guide;
    print();
  }

  @Override
  public void changed(GuideChange change) {
    print();
  }

  private void print() {
    System.out.print(guide.ask(NowAndNext::list));
  }

  private static String list(GuideView view) {
    List<String> languages = Collections.singletonList(Locale.getDefault().toLanguageTag());
    StringBuilder text = new StringBuilder();
    for (Service service : view.services(Viewer.ANYONE)) {
      Optional<Programme> now = view.nowNext(service.key()).now();
      String line =
          service.names().in(languages) + ": " + now.map(one -> one.title(languages)).orElse("-");
      // Names come from the air, and must not steer the terminal.
      text.append(line.replaceAll("\\p{C}", " ")).append('\n');
    }
    return text.toString();
  }
}
