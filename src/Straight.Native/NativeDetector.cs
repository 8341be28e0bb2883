using System.Diagnostics;
using System.Runtime.InteropServices;
using Straight.Runtime;

namespace Straight.Native;

/// <summary>
/// The object behind a straight_detector or a straight_tracker: an <see cref="Straight.Engine"/>, the C progress
/// callback, and a state that refuses a second concurrent call. Destroyed detectors lose their buffers, but are pooled
/// and handed out again. A garbage collection in a forked child can abort it, so detectors that come and go must not
/// fill the managed heap.
/// </summary>
internal sealed unsafe class NativeDetector
{
    // The states, which change atomically.
    private const int Idle = 0;
    private const int Busy = 1;
    private const int Destroyed = 2;

    // The most destroyed detectors that are kept. Any more are left to the garbage collector.
    private const int PoolSize = 64;

    // The slots are exchanged atomically, since a fork could leave a lock held.
    private static readonly NativeDetector?[] Pool = new NativeDetector?[PoolSize];

    // For the copies of a caller's segments, of one view or of two.
    private readonly Arena arena = new();
    private readonly NativeList<Segment> firstBuffer;
    private readonly NativeList<Segment> secondBuffer;

    // The delegate is made once, so that a call allocates nothing.
    private readonly ProgressCallback managedCallback;
    private delegate* unmanaged<double, void*, int> nativeCallback;
    private void* userData;
    private int state;

    private NativeDetector()
    {
        firstBuffer = new NativeList<Segment>(arena);
        secondBuffer = new NativeList<Segment>(arena);
        Drawings = new DrawingMarshalling(arena);
        managedCallback = CallNativeCallback;
        Handle = (void*)GCHandle.ToIntPtr(GCHandle.Alloc(this));
    }

    /// <summary>The opaque pointer that C holds. It is a GCHandle, which keeps this object alive.</summary>
    public void* Handle { get; }

    /// <summary>It is not guarded against concurrent calls, so use it on a <see cref="TemporaryDetector"/>.</summary>
    public Engine Engine { get; } = new();

    /// <summary>Copies a caller's drawing into this detector's memory.</summary>
    public DrawingMarshalling Drawings { get; }

    /// <summary>The C callback in the form that the engine takes, or null if none is set.</summary>
    public ProgressCallback? Callback => nativeCallback is null ? null : managedCallback;

    /// <summary>Validates the options, and returns a detector that behaves as a new one.</summary>
    public static NativeDetector Create(DetectorOptions options)
    {
        Host.Current.LimitGarbage();
        var settings = new Settings(options);
        NativeDetector detector = TakeFromPool() ?? new NativeDetector();
        detector.Engine.Configure(settings);
        detector.nativeCallback = null;
        detector.BecomeIdle();
        return detector;
    }

    /// <summary>The handle must be null, which is refused, or a <see cref="Handle"/>. That cannot be checked.</summary>
    public static NativeDetector FromHandle(void* handle, string name = "detector")
    {
        AbiChecks.RequireNotNull(handle, name);
        return (NativeDetector)GCHandle.FromIntPtr((nint)handle).Target!;
    }

    public void SetProgress(delegate* unmanaged<double, void*, int> callback, void* data)
    {
        LeaveIdle(Busy);
        nativeCallback = callback;
        userData = data;
        BecomeIdle();
    }

    public AbiSegments* Detect(AbiImage* image, AbiImage* mask)
    {
        LeaveIdle(Busy);
        try
        {
            ImageView maskView = InputMarshalling.ReadMask(mask);
            ImageView imageView = InputMarshalling.ReadImage(image, "image");
            return ResultMarshalling.ToSegments(Engine.Detect(imageView, maskView, Callback));
        }
        finally
        {
            BecomeIdle();
        }
    }

    public AbiSegments* Track(AbiImage* frame, AbiImage* mask)
    {
        LeaveIdle(Busy);
        try
        {
            ImageView maskView = InputMarshalling.ReadMask(mask);
            ImageView frameView = InputMarshalling.ReadImage(frame, "image");
            AbiSegments* segments = ResultMarshalling.ToSegments(Engine.Track(frameView, maskView, Callback));

            // The tracks advance only once the result is allocated, so that a failed frame leaves them unchanged.
            Engine.CommitFrame();
            return segments;
        }
        finally
        {
            BecomeIdle();
        }
    }

    public AbiSegments* Describe(AbiImage* image, AbiImage* mask, AbiSegments* lines)
    {
        LeaveIdle(Busy);
        try
        {
            ImageView imageView = InputMarshalling.ReadImage(image, "image");
            ImageView maskView = InputMarshalling.ReadMask(mask);
            ReadOnlySpan<Segment> segments = ReadSegments(lines, "lines");
            return ResultMarshalling.ToSegments(Engine.Describe(imageView, maskView, segments, Callback));
        }
        finally
        {
            BecomeIdle();
        }
    }

    /// <summary>Copies a caller's segments into this detector's memory. They are valid until the next read.</summary>
    public ReadOnlySpan<Segment> ReadSegments(AbiSegments* segments, string name) =>
        InputMarshalling.ReadSegments(segments, name, firstBuffer).Segments;

    /// <summary>As <see cref="ReadSegments"/>, for two views with their descriptors.</summary>
    public void ReadViews(
        AbiSegments* first, AbiSegments* second, out SegmentResult firstView, out SegmentResult secondView)
    {
        firstView = InputMarshalling.ReadSegments(first, "first", firstBuffer);
        secondView = InputMarshalling.ReadSegments(second, "second", secondBuffer);
    }

    public void ResetTracks()
    {
        LeaveIdle(Busy);
        Engine.ResetTracks();
        BecomeIdle();
    }

    /// <summary>Frees the native memory. A detector that is in use is refused, and stays alive.</summary>
    public void Destroy()
    {
        LeaveIdle(Destroyed);
        Engine.Release();
        arena.Release();
        if (!TryReturnToPool())
        {
            GCHandle.FromIntPtr((nint)Handle).Free();
        }
    }

    private static NativeDetector? TakeFromPool()
    {
        for (int slot = 0; slot < Pool.Length; slot++)
        {
            NativeDetector? pooled = Interlocked.Exchange(ref Pool[slot], null);
            if (pooled is not null)
            {
                return pooled;
            }
        }

        return null;
    }

    private bool TryReturnToPool()
    {
        for (int slot = 0; slot < Pool.Length; slot++)
        {
            if (Interlocked.CompareExchange(ref Pool[slot], this, null) is null)
            {
                return true;
            }
        }

        return false;
    }

    private bool CallNativeCallback(double fraction)
    {
        Debug.Assert(nativeCallback is not null, "Callback is null without one.");
        Host.Current.BeginCallback();
        int shouldContinue = nativeCallback(fraction, userData);
        Host.Current.EndCallback();
        return shouldContinue != 0;
    }

    /// <summary>Changes the state from idle to another, or throws if it is not idle.</summary>
    private void LeaveIdle(int nextState)
    {
        int previousState = Interlocked.CompareExchange(ref state, nextState, Idle);
        if (previousState == Busy)
        {
            throw new DetectorBusyException();
        }

        if (previousState == Destroyed)
        {
            throw new ArgumentException("the detector has been destroyed");
        }
    }

    private void BecomeIdle() => Volatile.Write(ref state, Idle);
}
