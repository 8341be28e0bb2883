using System.CommandLine;
using System.Runtime.InteropServices;
using Straight.Cli;

using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
using var onQuit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Stop);

var commandLine = new CommandLine();
commandLine.Root.SetAction(Run);

// A file's name may start with @.
ParseResult parsed =
    commandLine.Root.Parse(RawNames.Restored(args), new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
{
    return Fail(string.Join("\nstraight: ", parsed.Errors.Select(error => error.Message).Append("see straight --help")),
        ExitCode.Usage);
}

if (parsed.Action is System.CommandLine.Help.HelpAction)
{
    Console.Write(commandLine.Help());
    return ExitCode.Success;
}

return parsed.Invoke();

int Run(ParseResult arguments)
{
    try
    {
        return new Batch(commandLine.Read(arguments), interrupt.Token).Run();
    }
    catch (ArgumentException error)
    {
        return Fail(error.Message, ExitCode.Usage);
    }
    catch (Exception error) when (error is IOException or UnauthorizedAccessException)
    {
        return Fail(error.Message, ExitCode.Failure);
    }
    catch (ReaderGoneException)
    {
        return ExitCode.ReaderGone;
    }
    catch (OperationCanceledException)
    {
        return Fail("interrupted", ExitCode.Interrupted);
    }
}

void Stop(PosixSignalContext signal)
{
    // A second signal ends the process the usual way. A hang-up often comes twice, from the shell and the terminal.
    signal.Cancel = !interrupt.IsCancellationRequested || signal.Signal == PosixSignal.SIGHUP;
    interrupt.Cancel();
}

static int Fail(string message, int exitCode)
{
    Terminal.Report(message);
    return exitCode;
}
