using System.Runtime.InteropServices;
using DNNE;

namespace Straight.Native;

/// <summary>The functions of straight.h that describe, match and track.</summary>
internal static unsafe partial class Exports
{
    [UnmanagedCallersOnly(EntryPoint = Prefix + "describe")]
    [return: C99Type("straight_status")]
    public static int Describe(
        [C99Type("const straight_image*")] AbiImage* image,
        [C99Type("const straight_segments*")] AbiSegments* lines,
        [C99Type("const straight_options*")] AbiOptions* options,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_segments**")] AbiSegments** segments)
    {
        try
        {
            Marshalling.ClearOutput(segments, "segments");
            using var call = new OneCall(options);
            call.Worker.SetProgress(progress, userData);
            *segments = call.Worker.Describe(image, lines);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "match")]
    [return: C99Type("straight_status")]
    public static int MatchViews(
        [C99Type("const straight_segments*")] AbiSegments* first,
        [C99Type("const straight_segments*")] AbiSegments* second,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData,
        [C99Type("straight_matches**")] AbiMatches** matches)
    {
        try
        {
            Marshalling.ClearOutput(matches, "matches");
            using var call = new OneCall(null);
            call.Worker.SetProgress(progress, userData);
            *matches = call.Worker.Match(first, second);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "tracker_create")]
    [return: C99Type("straight_status")]
    public static int TrackerCreate(
        [C99Type("const straight_options*")] AbiOptions* options,
        [C99Type("straight_tracker**")] void** tracker)
    {
        try
        {
            Marshalling.ClearOutput(tracker, "tracker");
            *tracker = NativeDetector.Create(Marshalling.Read(options)).Handle;
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "tracker_set_progress")]
    [return: C99Type("straight_status")]
    public static int TrackerSetProgress(
        [C99Type("straight_tracker*")] void* tracker,
        [C99Type("straight_progress")] delegate* unmanaged<double, void*, int> progress,
        [C99Type("void*")] void* userData)
    {
        try
        {
            NativeDetector.Of(tracker, "tracker").SetProgress(progress, userData);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "tracker_track")]
    [return: C99Type("straight_status")]
    public static int TrackerTrack(
        [C99Type("straight_tracker*")] void* tracker,
        [C99Type("const straight_image*")] AbiImage* frame,
        [C99Type("const straight_image*")] AbiImage* mask,
        [C99Type("straight_segments**")] AbiSegments** segments)
    {
        try
        {
            Marshalling.ClearOutput(segments, "segments");
            *segments = NativeDetector.Of(tracker, "tracker").Detect(frame, mask, tracks: true);
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "tracker_reset")]
    [return: C99Type("straight_status")]
    public static int TrackerReset(
        [C99Type("straight_tracker*")] void* tracker)
    {
        try
        {
            NativeDetector.Of(tracker, "tracker").ResetTracks();
            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "tracker_destroy")]
    [return: C99Type("straight_status")]
    public static int TrackerDestroy(
        [C99Type("straight_tracker*")] void* tracker)
    {
        try
        {
            if (tracker is not null)
            {
                NativeDetector.Of(tracker).Destroy();
            }

            return (int)Status.Ok;
        }
        catch (Exception error)
        {
            return LastError.Record(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = Prefix + "matches_free")]
    public static void MatchesFree([C99Type("straight_matches*")] AbiMatches* matches) => NativeMemory.Free(matches);
}
