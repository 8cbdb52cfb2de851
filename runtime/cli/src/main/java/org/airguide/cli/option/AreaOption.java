package org.airguide.cli.option;

import java.util.ArrayList;
import java.util.List;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import picocli.CommandLine.Option;

/** Where the receiver is, for judging alerts. */
public final class AreaOption {
  @Option(
      names = "--area",
      paramLabel = "PLACE",
      description =
          "Hold back alerts for elsewhere: a SAME code such as 040143, an SGC code, or LAT,LON. It"
              + " may be repeated.")
  private List<String> areas = new ArrayList<>();

  public void configure(Invocation invocation) throws CommandFailure {
    if (areas.stream().anyMatch(area -> area.trim().isEmpty())) {
      throw CommandFailure.badCall("--area is empty");
    } else if (!areas.isEmpty()) {
      invocation.set("org.airguide.notification", "areas", areas.toArray(new String[0]));
    }
  }
}
