package org.airguide.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.airguide.release.Contents;
import org.airguide.release.Difference;
import org.airguide.release.Publisher;
import org.airguide.settings.SettingsFile;
import org.airguide.update.tuf.Refusal;
import org.airguide.wire.MalformedException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "publish",
    description = "Sign a release: a profile's bundles and settings, with any of your own.",
    footer = {
      "",
      "Examples:",
      "  airguide release publish --repo repo --keys keys --profile car --config fleet.json",
      "  airguide release publish --repo repo --keys keys --profile car --bundle tuner.jar --percent 5",
      "  airguide release publish --repo repo --keys keys --bndrun unit.bndrun --bundle jars/ --model hu7"
    })
final class PublishCommand implements Action {
  @Mixin private ReleaseCommand.Signing signing = new ReleaseCommand.Signing();

  @Option(
      names = "--profile",
      paramLabel = "NAME",
      description =
          "settop or car; the same for one architecture, as in car-armv7; or the path of a release folder.")
  private @Nullable String profile;

  @Option(
      names = "--bndrun",
      paramLabel = "FILE",
      description = "Take the bundles that this resolved .bndrun lists.")
  private @Nullable Path bndrun;

  @Option(
      names = "--bundle",
      paramLabel = "JAR",
      description =
          "A bundle of yours, or a folder of them. It replaces one of its name. May be repeated.")
  private List<Path> bundles = new ArrayList<>();

  @Option(
      names = "--drop",
      paramLabel = "NAME",
      description =
          "The symbolic name of a bundle of the last release that units are to lose. May be repeated.")
  private List<String> drops = new ArrayList<>();

  @Option(
      names = "--config",
      paramLabel = "FILE",
      description = "The settings, in place of the profile's.")
  private @Nullable Path config;

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description = "A device model that it is for. Default: the profile's name. May be repeated.")
  private List<String> models = new ArrayList<>();

  @Option(
      names = "--percent",
      paramLabel = "N",
      description = "The share of units that get it. Default: 100.")
  private int percent = 100;

  @Override
  public void run(Invocation invocation) throws Failure, IOException {
    ReleaseCommand.percent(percent);
    if (profile == null && bndrun == null) {
      throw Failure.badCall("name a --profile or a --bndrun");
    }
    String base = profile == null ? "workstation" : profile;
    Path folder =
        base.matches("(settop|car)(-(x86_64|aarch64|armv7))?|workstation")
            ? Paths.get(invocation.context().getProperty("airguide.release")).resolveSibling(base)
            : Converters.path(base);
    if (models.isEmpty()) {
      models.add(
          String.valueOf(
                  (bndrun != null ? bndrun : folder.toAbsolutePath().normalize()).getFileName())
              .replaceFirst("\\.bndrun$", ""));
    }
    Contents contents = new Contents(folder);
    if (bndrun != null) {
      contents.useBndrun(bndrun, jars());
    } else {
      for (Path jar : jars()) {
        contents.put(jar);
      }
    }
    if (config != null || profile == null) {
      contents.useConfig(SettingsFile.forConfigurator(config));
    }
    Map<String, Map<String, Object>> settings =
        config == null && profile == null
            ? Collections.emptyMap()
            : SettingsFile.read(config != null ? config : folder.resolve("config.json"));
    ReleaseSettings.check(settings, contents.bundles(), invocation.context());
    try (Publisher publisher = signing.open()) {
      contents.check();
      List<String> changes = new ArrayList<>();
      for (Difference difference : publisher.compare(contents, models)) {
        changes.addAll(describe(difference, settings));
      }
      long number = publisher.publish(contents, models, percent);
      for (String change : changes) {
        invocation.terminal().row(change);
      }
      invocation
          .terminal()
          .row(
              "release "
                  + number
                  + " is offered to "
                  + percent
                  + "% of "
                  + String.join(", ", models));
    } catch (Refusal e) {
      throw VerifyCommand.failure(e);
    }
  }

  private List<String> describe(Difference difference, Map<String, Map<String, Object>> settings)
      throws Failure, IOException {
    for (String name : difference.dropped) {
      if (!drops.contains(name)) {
        throw Failure.badCall(
            "units would lose "
                + name
                + ", which release "
                + difference.since
                + " has; add it with --bundle, or say --drop "
                + name);
      }
    }
    List<String> lines = new ArrayList<>(difference.lines);
    try {
      lines.addAll(ReleaseSettings.changes(SettingsFile.read(difference.config), settings));
    } catch (MalformedException unreadable) {
      lines.add("replaces settings that cannot be read");
    }
    if (lines.isEmpty()) {
      lines.add("changes nothing");
    }
    lines.replaceAll(line -> "since release " + difference.since + ", it " + line);
    return lines;
  }

  private List<Path> jars() throws IOException {
    List<Path> jars = new ArrayList<>();
    for (Path given : bundles) {
      try (Stream<Path> all = Files.walk(given.toRealPath(), 1)) {
        all.filter(
                path ->
                    !Files.isDirectory(path)
                        && (!Files.isDirectory(given) || path.toString().endsWith(".jar")))
            .sorted()
            .forEach(jars::add);
      }
    }
    return jars;
  }
}
