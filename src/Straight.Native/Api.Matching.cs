using System.Runtime.InteropServices;

namespace Straight.Native;

/// <summary>The functions that describe, match and track.</summary>
internal static unsafe partial class Api
{
    public static void Describe(
        AbiImage* image, AbiSegments* lines, AbiOptions* options, delegate* unmanaged<double, void*, int> progress, void* userData,
        AbiSegments** segments)
    {
        Marshalling.ClearOutput(segments, "segments");
        using var call = new OneCall(options, progress, userData);
        *segments = call.Worker.Describe(image, null, lines);
    }

    public static void DetectorDescribe(void* detector, AbiImage* image, AbiImage* mask, AbiSegments* lines, AbiSegments** segments)
    {
        Marshalling.ClearOutput(segments, "segments");
        *segments = NativeDetector.Of(detector).Describe(image, mask, lines);
    }

    public static void Match(
        AbiSegments* first, AbiSegments* second, delegate* unmanaged<double, void*, int> progress, void* userData, AbiMatches** matches)
    {
        Marshalling.ClearOutput(matches, "matches");
        using var call = new OneCall(null, progress, userData);
        *matches = call.Worker.Match(first, second);
    }

    public static void MatchesFree(AbiMatches* matches) => NativeMemory.Free(matches);

    public static void Homography(
        AbiSegments* first, AbiSegments* second, AbiMatches* pairs, delegate* unmanaged<double, void*, int> progress, void* userData,
        double* nineNumbers, int* found)
    {
        Marshalling.Require(nineNumbers, "nine_numbers");
        Marshalling.Require(found, "found");
        *(Matrix3*)nineNumbers = default;
        *found = 0;
        using var call = new OneCall(null, progress, userData);
        if (call.Worker.Homography(first, second, pairs) is { } homography)
        {
            *(Matrix3*)nineNumbers = homography;
            *found = 1;
        }
    }

    public static void TrackerCreate(AbiOptions* options, void** tracker)
    {
        Marshalling.ClearOutput(tracker, "tracker");
        DetectorCreate(options, tracker);
    }

    public static void TrackerSetProgress(void* tracker, delegate* unmanaged<double, void*, int> progress, void* userData) =>
        NativeDetector.Of(tracker, "tracker").SetProgress(progress, userData);

    public static void TrackerTrack(void* tracker, AbiImage* frame, AbiImage* mask, AbiSegments** segments)
    {
        Marshalling.ClearOutput(segments, "segments");
        *segments = NativeDetector.Of(tracker, "tracker").Detect(frame, mask, tracks: true);
    }

    public static void TrackerReset(void* tracker) => NativeDetector.Of(tracker, "tracker").ResetTracks();

    public static void TrackerDestroy(void* tracker) => DetectorDestroy(tracker);
}
