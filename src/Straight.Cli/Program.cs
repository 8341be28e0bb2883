using System.CommandLine;
using System.Text;
using Straight.Cli;

try
{
    var commandLine = new CommandLine();
    commandLine.Root.SetAction(arguments => new Batch(commandLine.Read(arguments), Interruption.Token).Run());

    // A file's name may start with @.
    ParseResult parsed = commandLine.Root.Parse(RawNames.Restored(args), new ParserConfiguration { ResponseFileTokenReplacer = null });
    if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
    {
        return Fail(string.Join("\nstraight: ", parsed.Errors.Select(error => error.Message).Append("see straight --help")), ExitCode.Usage);
    }

    using var said = new StringWriter(new StringBuilder(parsed.Action is System.CommandLine.Help.HelpAction ? commandLine.Help() : ""));
    int status = parsed.Action is System.CommandLine.Help.HelpAction ? ExitCode.Success
        : parsed.Invoke(new InvocationConfiguration { Output = said, EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
    DescriptorStream.Inherited(1).Write(Encoding.UTF8.GetBytes(said.ToString()));
    return status;
}
catch (ArgumentException error)
{
    return Fail(error.Message, ExitCode.Usage);
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    return Fail(error.Message, ExitCode.Failure);
}
catch (OutOfMemoryException)
{
    return Fail("out of memory", ExitCode.Failure);
}
catch (ReaderGoneException)
{
    return ExitCode.ReaderGone;
}
catch (OperationCanceledException)
{
    return Fail("interrupted", ExitCode.Interrupted);
}

static int Fail(string message, int exitCode)
{
    Terminal.Report(message);
    return exitCode;
}
