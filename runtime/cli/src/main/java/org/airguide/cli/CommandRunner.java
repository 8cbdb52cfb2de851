package org.airguide.cli;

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

/** Takes the launcher's arguments, runs one command, and gives its exit status. */
@Component(
    property = "airguide.main=true",
    reference = @Reference(name = "settings", service = ConfigurationAdmin.class))
public final class CommandRunner implements ToIntFunction<String[]> {
  private static final List<String> OF_THE_WORKSTATION =
      Arrays.asList("demo", "send", "serve", "release");

  private final BundleContext context;
  private final Semaphore idle = new Semaphore(1);

  @Activate
  public CommandRunner(BundleContext context) {
    this.context = context;
  }

  /** When something stops the framework, a command under way needs its bundle a moment longer. */
  @Deactivate
  void awaitCommand() throws InterruptedException {
    if (idle.tryAcquire(5, TimeUnit.SECONDS)) {
      idle.release();
    }
  }

  /** The commands, in the order of the help. Only the one that is called is loaded. */
  private static Map<String, Supplier<CliCommand>> commands() {
    Map<String, Supplier<CliCommand>> commands = new LinkedHashMap<>();
    commands.put("demo", () -> new DemoCommand());
    commands.put("guide", () -> new GuideCommand());
    commands.put("check", () -> new CheckCommand());
    commands.put("notifications", () -> new NotificationsCommand());
    commands.put("files", () -> new FilesCommand());
    commands.put("inspect", () -> new InspectCommand());
    commands.put("datagrams", () -> new DatagramsCommand());
    commands.put("send", () -> new SendCommand());
    commands.put("serve", () -> new ServeCommand());
    commands.put("release", () -> new ReleaseCommand());
    commands.put("run", () -> new RunCommand());
    if (!hasHeadEnd()) {
      commands.keySet().removeAll(OF_THE_WORKSTATION);
    }
    return commands;
  }

  private static boolean hasHeadEnd() {
    return CommandRunner.class.getResource("/org/airguide/headend/EditionPublisher.class") != null;
  }

  @Override
  public int applyAsInt(String[] arguments) {
    Terminal terminal =
        new Terminal(
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            Boolean.parseBoolean(context.getProperty("airguide.terminal")));
    idle.acquireUninterruptibly();
    try {
      execute(arguments, terminal);
      terminal.out().flush();
      return 0;
    } catch (CommandFailure e) {
      return fail(terminal, e.status(), String.valueOf(e.getMessage()));
    } catch (ParameterException e) {
      return fail(terminal, CommandFailure.BAD_CALL, describe(e));
    } catch (IOException e) {
      return terminal.isPipeClosed()
          ? 0
          : fail(terminal, CommandFailure.BAD_CALL, CommandFailure.describe(e));
    } catch (InterruptedException e) {
      return fail(terminal, CommandFailure.NO_RESULT, "interrupted");
    } catch (OutOfMemoryError e) {
      return fail(terminal, CommandFailure.BAD_CALL, "out of memory; raise -Xmx in JAVA_OPTS");
    } catch (RuntimeException | LinkageError e) {
      if (Boolean.parseBoolean(context.getProperty("airguide.debug"))) {
        throw e;
      }
      String help = " (JAVA_OPTS=-Dairguide.debug=true shows where)";
      return fail(terminal, CommandFailure.BAD_CALL, "internal error: " + e + help);
    } finally {
      terminal.clearProgress();
      idle.release();
    }
  }

  private void execute(String[] arguments, Terminal terminal)
      throws CommandFailure, IOException, InterruptedException {
    if (OF_THE_WORKSTATION.contains(arguments[0]) && !hasHeadEnd()) {
      throw CommandFailure.badCall("'" + arguments[0] + "' needs the workstation profile");
    }
    Top top = new Top();
    ParseResult parsed = parser(top, arguments[0]).parseArgs(arguments);
    ParseResult called = parsed;
    while (called.hasSubcommand()) {
      called = called.subcommand();
    }
    if (top.help) {
      terminal
          .out()
          .write(called.commandSpec().commandLine().getUsageMessage(CommandLine.Help.Ansi.OFF));
    } else if (top.version) {
      terminal.row("airguide " + context.getBundle().getVersion());
    } else if (!parsed.hasSubcommand()) {
      throw CommandFailure.badCall("name a command; see 'airguide --help'");
    } else {
      try (Invocation invocation = new Invocation(context, terminal, top.quiet)) {
        invocation.inputs().addAll(called);
        for (Path file : SettingsSet.filesOf(context)) {
          invocation.load(file);
        }
        ((CliCommand) called.commandSpec().userObject()).run(invocation);
      }
    }
  }

  private static CommandLine parser(Top top, String first) {
    CommandLine parser = new CommandLine(top);
    Map<String, Supplier<CliCommand>> commands = commands();
    commands.forEach(
        (name, command) -> {
          if (name.equals(first) || !commands.containsKey(first)) {
            parser.addSubcommand(name, command.get());
          }
        });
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

  private static int fail(Terminal terminal, int status, String message) {
    try {
      terminal.out().flush();
    } catch (IOException e) {
      // The failure in hand says more than this second one.
    }
    if (!message.isEmpty()) {
      terminal.say("airguide: " + message);
    }
    return status;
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
