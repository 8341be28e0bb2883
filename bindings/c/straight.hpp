// Straight for C++17: ownership and exceptions over straight.h, which documents the rules.
#ifndef STRAIGHT_HPP
#define STRAIGHT_HPP

#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

#include "straight.h"

namespace straight {

using Image = straight_image;
using Segment = straight_segment;

// Returns false to cancel. What it throws comes out of detect().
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
};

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
        detail::ProgressCall call{progress, nullptr};
        detail::check(straight_detector_set_progress(handle_.get(), progress ? &detail::ProgressCall::report : nullptr, &call));
        straight_segments *found = nullptr;
        const straight_status status = straight_detector_detect(handle_.get(), &image, mask, &found);
        const std::unique_ptr<straight_segments, decltype(&straight_segments_free)> owner(found, &straight_segments_free);
        if (call.failure) {
            std::rethrow_exception(call.failure);
        }
        detail::check(status);

        std::vector<Segment> segments(found->count);
        for (size_t i = 0; i < segments.size(); i++) {
            segments[i] = *straight_segment_at(found, i);
        }
        return segments;
    }

private:
    std::unique_ptr<straight_detector, decltype(&straight_detector_destroy)> handle_{nullptr, &straight_detector_destroy};
};

inline std::vector<Segment> detect(const Image &image, const Options &options = Options())
{
    return Detector(options).detect(image);
}

} // namespace straight

#endif
