using System.Runtime.InteropServices;
using Straight.Runtime;

namespace Straight.Native;

/// <summary>
/// What a straight_detector points to. Destroyed ones are kept, without their buffers, and handed out again: a
/// garbage collection in a forked child can abort it, so detectors that come and go must not fill the heap.
/// </summary>
internal sealed unsafe class NativeDetector
{
    private const int Idle = 0, Busy = 1, Destroyed = 2;

    // Slots instead of a lock, which a fork could leave held.
    private static readonly NativeDetector?[] Spares = new NativeDetector?[64];

    private readonly Pipeline pipeline = new();
    private readonly ProgressCallback report;
    private delegate* unmanaged<double, void*, int> progress;
    private void* userData;
    private int state;

    private NativeDetector()
    {
        report = Report;
        Handle = (void*)GCHandle.ToIntPtr(GCHandle.Alloc(this));
    }

    public void* Handle { get; }

    public static NativeDetector Create(DetectorOptions options)
    {
        Host.Current.LimitGarbage();
        var settings = new Settings(options);
        NativeDetector? detector = null;
        for (int slot = 0; slot < Spares.Length && detector is null; slot++)
        {
            detector = Interlocked.Exchange(ref Spares[slot], null);
        }

        detector ??= new NativeDetector();
        detector.pipeline.Configure(settings);
        detector.progress = null;
        detector.Leave();
        return detector;
    }

    public static NativeDetector Of(void* handle)
    {
        Marshalling.Require(handle, "detector");
        return (NativeDetector)GCHandle.FromIntPtr((nint)handle).Target!;
    }

    public void SetProgress(delegate* unmanaged<double, void*, int> callback, void* data)
    {
        Enter(Busy);
        progress = callback;
        userData = data;
        Leave();
    }

    public AbiSegments* Detect(AbiImage* image, AbiImage* mask)
    {
        Enter(Busy);
        try
        {
            ImageView maskView = mask is null ? default : Marshalling.Read(mask, "mask");
            return Marshalling.Allocate(
                pipeline.Run(Marshalling.Read(image, "image"), maskView, progress is null ? null : report));
        }
        finally
        {
            Leave();
        }
    }

    public void Destroy()
    {
        Enter(Destroyed);
        pipeline.Release();
        for (int slot = 0; slot < Spares.Length; slot++)
        {
            if (Interlocked.CompareExchange(ref Spares[slot], this, null) is null)
            {
                return;
            }
        }

        GCHandle.FromIntPtr((nint)Handle).Free();
    }

    private bool Report(double fraction)
    {
        Host.Current.BeginCallback();
        int answer = progress(fraction, userData);
        Host.Current.EndCallback();
        return answer != 0;
    }

    private void Enter(int next)
    {
        int previous = Interlocked.CompareExchange(ref state, next, Idle);
        if (previous != Idle)
        {
            throw previous == Busy ? new DetectorBusyException()
                : new ArgumentException("the detector has been destroyed");
        }
    }

    private void Leave() => Volatile.Write(ref state, Idle);
}
