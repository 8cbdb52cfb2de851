package org.airguide.cli.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.airguide.base.bytes.MalformedException;
import org.airguide.cli.CliCommand;
import org.airguide.cli.CommandFailure;
import org.airguide.cli.Invocation;
import org.airguide.cli.OptionConverters;
import org.airguide.release.ReleaseDifference;
import org.airguide.release.ReleaseFiles;
import org.airguide.release.RepositoryPublisher;
import org.airguide.settings.SettingsFile;
import org.airguide.update.tuf.UpdateRefusedException;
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
final class PublishCommand implements CliCommand {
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
  public void run(Invocation invocation) throws CommandFailure, IOException {
    ReleaseCommand.percent(percent);
    if (profile == null && bndrun == null) {
      throw CommandFailure.badCall("name a --profile or a --bndrun");
    }
    String base = profile == null ? "workstation" : profile;
    Path running = Paths.get(invocation.context().getProperty("airguide.release"));
    boolean ours = base.matches("(settop|car)(-(x86_64|aarch64|armv7))?|workstation");
    Path folder = ours ? running.resolveSibling(base) : OptionConverters.path(base);
    if (models.isEmpty()) {
      models.add(
          String.valueOf(
                  (bndrun != null ? bndrun : folder.toAbsolutePath().normalize()).getFileName())
              .replaceFirst("\\.bndrun$", ""));
    }
    ReleaseFiles files = new ReleaseFiles(folder);
    if (ours) {
      // The workstation's archive holds these once.
      files.completeFrom(running);
    }
    if (bndrun != null) {
      files.useBndrun(bndrun, jars());
    } else {
      for (Path jar : jars()) {
        files.put(jar);
      }
    }
    if (config != null || profile == null) {
      files.useConfig(SettingsFile.forConfigurator(config));
    }
    Map<String, Map<String, Object>> settings =
        config == null && profile == null
            ? Collections.emptyMap()
            : SettingsFile.read(config != null ? config : folder.resolve("config.json"));
    ReleaseSettings.check(settings, files.bundles(), invocation.context());
    try (RepositoryPublisher publisher = signing.open()) {
      files.check();
      List<String> changes = new ArrayList<>();
      for (ReleaseDifference difference : publisher.compare(files, models)) {
        changes.addAll(describe(difference, settings));
      }
      long number = publisher.publish(files, models, percent);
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
    } catch (UpdateRefusedException e) {
      throw VerifyCommand.failure(e);
    }
  }

  private List<String> describe(
      ReleaseDifference difference, Map<String, Map<String, Object>> settings)
      throws CommandFailure, IOException {
    for (String name : difference.dropped) {
      if (!drops.contains(name)) {
        throw CommandFailure.badCall(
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
