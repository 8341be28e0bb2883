namespace Straight.Native;

/// <summary>A detector for an export that is given none.</summary>
internal readonly unsafe ref struct OneCall(AbiOptions* options)
{
    public NativeDetector Worker { get; } = NativeDetector.Create(Marshalling.Read(options));

    public void Dispose() => Worker.Destroy();
}
