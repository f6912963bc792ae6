package org.flexslot.cli;

import java.io.Console;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import org.flexslot.engine.ActorConfig;
import org.flexslot.engine.HostPort;
import org.flexslot.formats.source.Quantities;
import org.flexslot.model.InputException;
import org.flexslot.protocol.OutOfMemory;
import org.flexslot.protocol.Release;
import org.flexslot.solver.ilp.IlpUnavailableException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** The command line's entry point. */
@Command(
        name = "flexslot",
        mixinStandardHelpOptions = true,
        version = Main.VERSION,
        synopsisSubcommandLabel = "COMMAND",
        description =
                "Finds the shortest FlexRay static-segment schedule for two channels joined by a gateway, and proves how good it is.%n",
        footer = {
            "",
            "Start with:  flexslot solve examples/car.csv --out out",
            "",
            "Exit codes: 0 done; 1 validate found faults; 2 bad input or usage;",
            "3 the bus would not work: it does not fit, or misses a deadline or limit; 4 any other failure."
        })
public final class Main {
    static final String VERSION = "flexslot " + Release.VERSION;

    /** Set to anything, this shows the libraries' logs and the stack traces of failures. */
    private static final String DEBUG_VARIABLE = "FLEXSLOT_DEBUG";

    private static final List<Class<?>> COMMANDS = List.of(
            SolveCommand.class,
            ValidateCommand.class,
            DiffCommand.class,
            InspectCommand.class,
            AdviseCommand.class,
            ConvertCommand.class,
            GenerateCommand.class,
            WorkerCommand.class,
            CertsCommand.class,
            AssignCommand.class,
            BenchCommand.class);

    private Main() {}

    public static void main(String[] args) {
        ProcessLife.begin();
        HeapWatch.start();
        System.setProperty("org.slf4j.simpleLogger.defaultLogLevel", isDebugging() ? "info" : "off");
        System.setProperty("slf4j.internal.verbosity", "ERROR");
        // To look for the provider would open every jar.
        System.setProperty("slf4j.provider", "org.slf4j.simple.SimpleServiceProvider");
        // Picocli would look for Groovy, and load converters that no option needs.
        System.setProperty("picocli.disable.closures", "true");
        System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");
        if (args.length > 0 && args[0].equals("solve")) {
            Thread preload = new Thread(ActorConfig::preload, "flexslot-preload");
            preload.setDaemon(true);
            preload.start();
        }
        ProcessLife.exit(run(args, writer(new ResultStream()), writer(new FileOutputStream(FileDescriptor.err))));
    }

    /** Runs a command and returns its exit code. */
    public static int run(String[] args, PrintWriter out, PrintWriter err) {
        try {
            int code = ExitCode.DONE;
            if (args.length == 1 && args[0].equals("--version")) {
                out.println(VERSION);
            } else {
                code = commandLine(args).setOut(out).setErr(err).execute(args);
            }
            if (out.checkError()) {
                err.println(
                        "error: cannot write standard output, which is incomplete. Free some space where it goes, or send it elsewhere.");
                return ExitCode.FAILURE;
            }
            return code;
        } catch (OutOfMemoryError e) {
            err.println(HeapWatch.ADVICE);
            return ExitCode.FAILURE;
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** Building a command's model takes time, so only the one that is called gets built. */
    static CommandLine commandLine(String... args) {
        CommandLine line = new CommandLine(new Main());
        List<Class<?>> called = COMMANDS.stream()
                .filter(command -> args.length > 0 && command.getSimpleName().equalsIgnoreCase(args[0] + "Command"))
                .toList();
        (called.isEmpty() ? COMMANDS : called).forEach(line::addSubcommand);
        line.getSubcommands()
                .values()
                .forEach(command -> command.getCommandSpec()
                        .mixinStandardHelpOptions(true)
                        .version(VERSION)
                        .usageMessage()
                        .sortOptions(false)
                        .parameterListHeading("%n")
                        .optionListHeading("%n")
                        .abbreviateSynopsis(true)
                        .width(100)
                        .longOptionsMaxWidth(26));
        return line.addSubcommand(new CommandLine.HelpCommand())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .registerConverter(Duration.class, explained(Main::duration))
                .registerConverter(HostPort.class, explained(HostPort::parse))
                .setParameterExceptionHandler(Main::onBadUsage)
                .setExecutionExceptionHandler((e, command, parsed) -> onFailure(e, command.getErr()));
    }

    private static Duration duration(String text) {
        long micros = Quantities.micros(text, "s", Quantities.Dot.DECIMAL);
        if (micros == 0) {
            throw new IllegalArgumentException("is no time at all; give one such as 30s or 5min");
        }
        return Duration.ofNanos(micros * 1000);
    }

    private static <T> CommandLine.ITypeConverter<T> explained(Function<String, T> parser) {
        return text -> {
            try {
                return parser.apply(text);
            } catch (IllegalArgumentException e) {
                throw new TypeConversionException("'" + text + "' " + e.getMessage());
            }
        };
    }

    private static int onBadUsage(ParameterException e, String[] args) {
        CommandLine command = e.getCommandLine();
        if (args.length == 0) {
            command.usage(command.getErr());
        } else {
            command.getErr().println("error: " + e.getMessage());
            CommandLine.UnmatchedArgumentException.printSuggestions(e, command.getErr());
            command.getErr().println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitCode.BAD_INPUT;
    }

    private static int onFailure(Exception e, PrintWriter err) {
        if (OutOfMemory.caused(e)) {
            err.println(HeapWatch.ADVICE);
            return ExitCode.FAILURE;
        }
        boolean isExplained = e instanceof InputException
                || e instanceof UncheckedIOException
                || e instanceof IOException
                || e instanceof IlpUnavailableException;
        err.println("error: "
                + (isExplained
                        ? e.getMessage()
                        : "flexslot failed (" + e + "). Set " + DEBUG_VARIABLE + "=1 for details."));
        if (isDebugging()) {
            e.printStackTrace(err);
        }
        return e instanceof InputException ? ExitCode.BAD_INPUT : ExitCode.FAILURE;
    }

    private static boolean isDebugging() {
        return System.getenv(DEBUG_VARIABLE) != null;
    }

    /** UTF-8, except on a Windows console, which has a code page of its own. */
    private static PrintWriter writer(OutputStream stream) {
        Console console = File.separatorChar == '\\' ? System.console() : null;
        return new PrintWriter(stream, true, console == null ? StandardCharsets.UTF_8 : console.charset());
    }
}
