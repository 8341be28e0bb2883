// Straight for C++17: ownership and exceptions over straight.h, which documents the rules.
#ifndef STRAIGHT_HPP
#define STRAIGHT_HPP

#include <array>
#include <cstring>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <vector>

#include "straight.h"

namespace straight {

using Image = straight_image;
using Segment = straight_segment;
using Descriptor = std::array<uint8_t, STRAIGHT_DESCRIPTOR_SIZE>;
using Pair = straight_pair;
using Matrix = std::array<double, 9>; // Row by row.

// descriptors, ids and ages have one item for each segment, or none.
struct SegmentSet {
    std::vector<Segment> segments;
    std::vector<Descriptor> descriptors;
    std::vector<int64_t> ids;
    std::vector<int32_t> ages = {};
};

// Returns false to cancel. What it throws comes out of the call.
using Progress = std::function<bool(double fraction)>;

class Error : public std::runtime_error {
public:
    explicit Error(straight_status status) : std::runtime_error(straight_last_error()), status_(status) {}
    straight_status status() const noexcept { return status_; }

private:
    straight_status status_;
};

namespace detail {

inline void check(straight_status status)
{
    if (status != STRAIGHT_OK) {
        throw Error(status);
    }
}

// Holds an exception back, since none may unwind through the library.
struct ProgressCall {
    const Progress &progress;
    std::exception_ptr failure;

    static int32_t report(double fraction, void *self) noexcept
    {
        auto &call = *static_cast<ProgressCall *>(self);
        try {
            return call.progress(fraction);
        } catch (...) {
            call.failure = std::current_exception();
            return 0;
        }
    }

    straight_progress function() const { return progress ? &report : nullptr; }

    void finish(straight_status status) const
    {
        if (failure) {
            std::rethrow_exception(failure);
        }
        check(status);
    }
};

inline SegmentSet take(straight_segments *found, straight_status status, const ProgressCall &call)
{
    const std::unique_ptr<straight_segments, decltype(&straight_segments_free)> owner(found, &straight_segments_free);
    call.finish(status);
    SegmentSet set{std::vector<Segment>(found->count), std::vector<Descriptor>(found->descriptors ? found->count : 0), {}};
    for (size_t i = 0; i < set.segments.size(); i++) {
        set.segments[i] = *straight_segment_at(found, i);
    }
    for (size_t i = 0; i < set.descriptors.size(); i++) {
        std::memcpy(set.descriptors[i].data(), found->descriptors + i * sizeof(Descriptor), sizeof(Descriptor));
    }
    set.ids.assign(found->ids, found->ids + (found->ids ? found->count : 0));
    set.ages.assign(found->ages, found->ages + (found->ages ? found->count : 0));
    return set;
}

inline straight_segments view_of(const SegmentSet &set)
{
    const bool described = !set.segments.empty() && set.descriptors.size() == set.segments.size();
    return straight_lines_view(set.segments.data(), set.segments.size(), sizeof(Segment),
                               described ? set.descriptors.front().data() : nullptr);
}

} // namespace detail

struct Options : straight_options {
    Options() : straight_options() { detail::check(straight_options_init(this, sizeof(straight_options))); }
};

inline Image view(const void *pixels, int32_t width, int32_t height,
                  straight_format format = STRAIGHT_FORMAT_GRAY8, int64_t stride = 0)
{
    return straight_image_view(pixels, width, height, format, stride);
}

// Movable, and for one thread at a time.
class Detector {
public:
    explicit Detector(const Options &options = Options())
    {
        straight_detector *detector = nullptr;
        detail::check(straight_detector_create(&options, &detector));
        handle_.reset(detector);
    }

    std::vector<Segment> detect(const Image &image, const Image *mask = nullptr, const Progress &progress = {})
    {
        return detect_set(image, mask, progress).segments;
    }

    // With descriptors, if the describe option is set.
    SegmentSet detect_set(const Image &image, const Image *mask = nullptr, const Progress &progress = {})
    {
        detail::ProgressCall call{progress, nullptr};
        detail::check(straight_detector_set_progress(handle_.get(), call.function(), &call));
        straight_segments *found = nullptr;
        const straight_status status = straight_detector_detect(handle_.get(), &image, mask, &found);
        return detail::take(found, status, call);
    }

private:
    std::unique_ptr<straight_detector, decltype(&straight_detector_destroy)> handle_{nullptr, &straight_detector_destroy};
};

inline std::vector<Segment> detect(const Image &image, const Options &options = Options())
{
    return Detector(options).detect(image);
}

inline SegmentSet describe(const Image &image, const std::vector<Segment> &lines, const Options &options = Options(),
                           const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    const straight_segments given = straight_lines_view(lines.data(), lines.size(), sizeof(Segment), nullptr);
    straight_segments *found = nullptr;
    const straight_status status = straight_describe(&image, &given, &options, call.function(), &call, &found);
    return detail::take(found, status, call);
}

inline std::vector<Pair> match(const SegmentSet &first, const SegmentSet &second, const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    const straight_segments one = detail::view_of(first), other = detail::view_of(second);
    straight_matches *found = nullptr;
    const straight_status status = straight_match(&one, &other, call.function(), &call, &found);
    const std::unique_ptr<straight_matches, decltype(&straight_matches_free)> owner(found, &straight_matches_free);
    call.finish(status);
    return std::vector<Pair>(found->pairs, found->pairs + found->count);
}

// From the first view to the second. Without pairs it matches the views, which must then be described.
inline std::optional<Matrix> homography(const SegmentSet &first, const SegmentSet &second,
                                        const std::optional<std::vector<Pair>> &pairs = {}, const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    const straight_segments one = detail::view_of(first), other = detail::view_of(second);
    const straight_matches given{sizeof(straight_matches), pairs ? pairs->size() : 0, pairs ? pairs->data() : nullptr};
    Matrix matrix{};
    int32_t found = 0;
    call.finish(straight_homography(&one, &other, pairs ? &given : nullptr, call.function(), &call, matrix.data(), &found));
    return found ? std::optional<Matrix>(matrix) : std::nullopt;
}

// Movable, and for one thread at a time.
class Tracker {
public:
    explicit Tracker(const Options &options = Options())
    {
        straight_tracker *tracker = nullptr;
        detail::check(straight_tracker_create(&options, &tracker));
        handle_.reset(tracker);
    }

    SegmentSet track(const Image &frame, const Image *mask = nullptr, const Progress &progress = {})
    {
        detail::ProgressCall call{progress, nullptr};
        detail::check(straight_tracker_set_progress(handle_.get(), call.function(), &call));
        straight_segments *found = nullptr;
        const straight_status status = straight_tracker_track(handle_.get(), &frame, mask, &found);
        return detail::take(found, status, call);
    }

    void reset() { detail::check(straight_tracker_reset(handle_.get())); }

private:
    std::unique_ptr<straight_tracker, decltype(&straight_tracker_destroy)> handle_{nullptr, &straight_tracker_destroy};
};

} // namespace straight

#endif
