package org.airguide.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.TypeConversionException;

/** What a command reads, so that it writes over none of it, by whatever name or link. */
public final class InputFiles {
  private static final List<String> OUTPUTS = Arrays.asList("--out", "--to");
  private static final Pattern OF_A_STORE =
      Pattern.compile("(guide|(damaged-)?shelves|damaged)\\.db(-wal|-shm|-journal)?|lock|damaged");

  private final List<Path> paths = new ArrayList<>();

  /** Takes the command's arguments, and each of its options that names a file to read. */
  void addAll(ParseResult command) {
    for (ArgSpec argument : command.matchedArgs()) {
      boolean isRead =
          argument.isPositional()
              || (Arrays.asList(argument.auxiliaryTypes()).contains(Path.class)
                  && !OUTPUTS.contains(((OptionSpec) argument).longestName()));
      if (isRead) {
        argument.originalStringValues().forEach(this::add);
      }
    }
  }

  void add(String name) {
    try {
      paths.add(name.equals("-") ? Paths.get("/dev/stdin") : OptionConverters.path(name));
    } catch (TypeConversionException noFile) {
      // An address, or a name that its command will refuse.
    }
  }

  /** Fails if a file is one of the inputs. */
  void refuse(Path output) throws CommandFailure, IOException {
    for (Path input : paths) {
      if (Files.isRegularFile(output) && Files.exists(input) && Files.isSameFile(input, output)) {
        throw CommandFailure.badCall(
            output + " is an input of this command; name another file to write");
      }
    }
  }

  /** Fails if a file lies in a folder that is read whole. */
  public static void refuseWithin(Path folder, Path output) throws CommandFailure, IOException {
    if (resolved(output).startsWith(resolved(folder))) {
      throw CommandFailure.badCall(
          output + " lies in " + folder + ", whose files are all inputs; write it elsewhere");
    }
  }

  /** Fails if a file is one of a store's, whether or not that has been made yet. */
  static void refuseOfStore(Path store, Path output) throws CommandFailure, IOException {
    Path file = resolved(output);
    if (resolved(store).equals(file.getParent())
        && OF_A_STORE.matcher(file.getFileName().toString()).matches()) {
      throw CommandFailure.badCall(output + " belongs to the store; name another file to write");
    }
  }

  /** The real path, as far as it exists. */
  private static Path resolved(Path path) throws IOException {
    Path absolute = path.toAbsolutePath();
    Path parent = absolute.getParent();
    return parent == null || Files.exists(absolute)
        ? absolute.toRealPath()
        : resolved(parent).resolve(absolute.getFileName()).normalize();
  }
}
