using System.Runtime.InteropServices.JavaScript;
using System.Runtime.Versioning;

[assembly: SupportedOSPlatform("browser")]

namespace Straight.Wasm;

/// <summary>
/// The functions that JavaScript calls. It writes the arrays of a call into <see cref="Inputs"/>, sets the options, and
/// calls <see cref="Run"/>, which answers through <see cref="Outputs"/>. WebAssembly has one thread, and bridge.js
/// refuses a call from within a progress callback, so the state of a call can be static.
/// </summary>
internal static partial class Exports
{
    private static readonly DetectorOptions Defaults = new();
    private static DetectorOptions options = Defaults;

    [JSExport]
    public static string Version() => LibraryInfo.Version;

    /// <summary>The address of an input of so many bytes, or 0 after a failure.</summary>
    [JSExport]
    public static nint Reserve(int input, int length)
    {
        try
        {
            return Inputs.Reserve((Input)input, length);
        }
        catch (OutOfMemoryException error)
        {
            Report(error);
            return 0;
        }
    }

    /// <summary>Sets an option of the next call.</summary>
    [JSExport]
    public static void SetOption(string name, double value, double second) =>
        options = OptionReader.With(options, name, value, second);

    /// <summary>Runs one of the <see cref="Jobs"/>, by its name, and forgets the options.</summary>
    /// <param name="job">The name.</param>
    /// <param name="numbers">Its arguments, which that job explains.</param>
    /// <param name="reportsProgress">Whether JavaScript has a callback.</param>
    [JSExport]
    public static void Run(string job, double[] numbers, bool reportsProgress)
    {
        DetectorOptions given = options;
        options = Defaults;
        try
        {
            Jobs.Run(job, new Call(numbers, given, reportsProgress ? Outputs.Report : null));
        }
        catch (Exception error)
        {
            Report(error);
        }
    }

    /// <summary>The runtime wants an entry point, but nothing calls it.</summary>
    private static void Main()
    {
    }

    private static void Report(Exception error)
    {
        switch (error)
        {
            case ArgumentException:
                Outputs.Fail("invalid-argument", error.Message);
                break;
            case OperationCanceledException:
                Outputs.Fail("cancelled", "the call was cancelled");
                break;
            case OutOfMemoryException:
                Outputs.Fail("out-of-memory", "out of memory; WebAssembly has 2 GB at most, so reduce the image");
                break;
            default:
                Outputs.Fail("internal", $"a fault in the library, please report it: {error.Message}");
                break;
        }
    }
}
