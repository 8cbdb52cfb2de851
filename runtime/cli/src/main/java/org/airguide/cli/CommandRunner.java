package org.airguide.cli;

import picocli.CommandLine.Model.CommandSpec;
import java.util.OptionalInt;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.airguide.cli.analysis.CheckCommand;
import org.airguide.cli.analysis.DatagramsCommand;
import org.airguide.cli.analysis.FilesCommand;
import org.airguide.cli.analysis.InspectCommand;
import org.airguide.cli.guide.GuideCommand;
import org.airguide.cli.guide.NotificationsCommand;
import org.airguide.cli.guide.RunCommand;
import org.airguide.cli.headend.DemoCommand;
import org.airguide.cli.headend.SendCommand;
import org.airguide.cli.headend.ServeCommand;
import org.airguide.cli.release.ReleaseCommand;
import org.airguide.settings.SettingsSet;
import org.osgi.framework.BundleContext;
import org.osgi.service.cm.ConfigurationAdmin;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs one command, and gives its exit status. */
public final class CommandRunner {
  private static final List<String> OF_THE_WORKSTATION =
      Arrays.asList("demo", "send", "serve", "release");

  private final ComponentHost host;
  private final Terminal terminal;

  public CommandRunner(ComponentHost host, Terminal terminal) {
    this.host = host;
    this.terminal = terminal;
  }

  /** The commands, in the order of the help. */
  private static Map<String, Class<? extends CliCommand>> commands() {
    Map<String, Class<? extends CliCommand>> commands = new LinkedHashMap<>();
    boolean hasHeadEnd = hasHeadEnd();
    if (hasHeadEnd) {
      commands.put("demo", DemoCommand.class);
    }
    commands.put("guide", GuideCommand.class);
    commands.put("check", CheckCommand.class);
    commands.put("notifications", NotificationsCommand.class);
    commands.put("files", FilesCommand.class);
    commands.put("inspect", InspectCommand.class);
    commands.put("datagrams", DatagramsCommand.class);
    if (hasHeadEnd) {
      commands.put("send", SendCommand.class);
      commands.put("serve", ServeCommand.class);
      commands.put("release", ReleaseCommand.class);
    }
    commands.put("run", RunCommand.class);
    return commands;
  }

  private static boolean hasHeadEnd() {
    try {
      Class.forName(
          "org.airguide.headend.EditionPublisher", false, CommandRunner.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException onADevice) {
      return false;
    }
  }

  /** Gives the exit status; or none, and has done nothing, if the host is not fit for the command. */
  public OptionalInt run(String... arguments) {
    try {
      if (!execute(arguments)) {
        return OptionalInt.empty();
      }
      terminal.out().flush();
      return OptionalInt.of(0);
    } catch (CommandFailure e) {
      return fail(e.status(), String.valueOf(e.getMessage()));
    } catch (ParameterException e) {
      return fail(CommandFailure.BAD_CALL, describe(e));
    } catch (IOException e) {
      return terminal.isPipeClosed()
          ? OptionalInt.of(0)
          : fail(CommandFailure.BAD_CALL, CommandFailure.describe(e));
    } catch (InterruptedException e) {
      return fail(CommandFailure.NO_RESULT, "interrupted");
    } catch (OutOfMemoryError e) {
      return fail(CommandFailure.BAD_CALL, "out of memory; raise -Xmx in JAVA_OPTS");
    } catch (RuntimeException | LinkageError e) {
      if (Boolean.getBoolean("airguide.debug")) {
        throw e;
      }
      String help = " (JAVA_OPTS=-Dairguide.debug=true shows where)";
      return fail(CommandFailure.BAD_CALL, "internal error: " + e + help);
    } finally {
      terminal.clearProgress();
    }
  }

  private boolean execute(String[] arguments)
      throws CommandFailure, IOException, InterruptedException {
    if (OF_THE_WORKSTATION.contains(arguments[0]) && !hasHeadEnd()) {
      throw CommandFailure.badCall("'" + arguments[0] + "' needs the workstation profile");
    }
    Top top = new Top();
    ParseResult parsed = parser(top, arguments).parseArgs(arguments);
    ParseResult called = parsed;
    while (called.hasSubcommand()) {
      called = called.subcommand();
    }
    if (top.help) {
      terminal
          .out()
          .write(called.commandSpec().commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF));
    } else if (top.version) {
      terminal.row("airguide " + host.version());
    } else if (!parsed.hasSubcommand()) {
      throw CommandFailure.badCall("name a command; see 'airguide --help'");
    } else {
      try (Invocation invocation = new Invocation(host, terminal, top.quiet)) {
        invocation.inputs().addAll(called);
        for (Path file : SettingsSet.filesOf(host::property)) {
          invocation.load(file);
        }
        if (!host.prepare(commandOf(parsed.subcommand()), invocation.settings())) {
          return false;
        }
        commandOf(called).run(invocation);
      }
    }
    return true;
  }

  private static CliCommand commandOf(ParseResult parsed) {
    return (CliCommand) parsed.commandSpec().userObject();
  }

  /** Reading a command's options is slow, so that is done only for the one that is called. */
  private static CommandLine parser(Top top, String[] arguments) {
    // For each command, picocli would look these types up by reflection.
    System.getProperties().putIfAbsent("picocli.converters.excludes", "java\\.(sql|time)\\..*");
    CommandLine parser = new CommandLine(top);
    Map<String, Class<? extends CliCommand>> commands = commands();
    int first = 0;
    while (first < arguments.length - 1 && arguments[first].startsWith("-")) {
      first++;
    }
    String called = arguments[first];
    if (commands.containsKey(called)) {
      parser.addSubcommand(called, commands.get(called));
    } else {
      commands.forEach(
          (name, command) -> {
            CommandSpec summary = CommandSpec.create();
            summary.usageMessage().description(command.getAnnotation(Command.class).description());
            parser.addSubcommand(name, summary);
          });
    }
    return parser
        .registerConverter(Duration.class, OptionConverters::duration)
        .registerConverter(Instant.class, OptionConverters::instant)
        .registerConverter(Path.class, OptionConverters::path)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setInterpolateVariables(false)
        .setExpandAtFiles(false);
  }

  private static String describe(ParameterException e) {
    String problem = String.valueOf(e.getMessage());
    if (e instanceof UnmatchedArgumentException) {
      UnmatchedArgumentException unmatched = (UnmatchedArgumentException) e;
      if (e.getCommandLine().getParent() == null && !unmatched.isUnknownOption()) {
        problem = "Unknown command: '" + unmatched.getUnmatched().get(0) + "'";
      }
    }
    return problem + "; see '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'";
  }

  private OptionalInt fail(int status, String message) {
    try {
      terminal.out().flush();
    } catch (IOException e) {
      // The failure in hand says more than this second one.
    }
    if (!message.isEmpty()) {
      terminal.say("airguide: " + message);
    }
    return OptionalInt.of(status);
  }

  @Command(
      name = "airguide",
      description = "Receives the programme guide and the files of a broadcast carousel.",
      synopsisSubcommandLabel = "COMMAND",
      footer = {
        "",
        "'airguide COMMAND --help' gives a command's options, with examples.",
        "",
        "Exit status: 0 done, 1 no result or a failed check, 2 wrong call or unreadable input."
      })
  private static final class Top {
    @Option(
        names = {"-h", "--help"},
        usageHelp = true,
        scope = ScopeType.INHERIT,
        description = "Show this help.")
    boolean help;

    @Option(
        names = {"-q", "--quiet"},
        scope = ScopeType.INHERIT,
        description = "Show no findings but errors.")
    boolean quiet;

    @Option(names = "--version", description = "Show the version.")
    boolean version;
  }
}
