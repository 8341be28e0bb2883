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
#include <string>
#include <vector>

#include "straight.h"

namespace straight {

using Image = straight_image;
using Segment = straight_segment;
using Descriptor = std::array<uint8_t, STRAIGHT_DESCRIPTOR_SIZE>;
using Pair = straight_pair;
using Matrix = std::array<double, 9>; // Row by row.

// descriptors, ids, ages and confidences have one item for each segment, or none.
struct SegmentSet {
    std::vector<Segment> segments;
    std::vector<Descriptor> descriptors;
    std::vector<int64_t> ids;
    std::vector<int32_t> ages = {};
    std::vector<float> confidences = {};
};

using Quadrilateral = straight_quadrilateral;
using Edge = straight_edge;
using Point = std::array<double, 2>;
using Homogeneous = std::array<double, 3>;

struct Graph {
    std::vector<Point> points;
    std::vector<Edge> edges;
};

// Returns false to cancel. What it throws comes out of the call.
using Progress = std::function<bool(double fraction)>;

// A failed call, with the message of straight_last_error.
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

// Adapts a Progress to the C callback. It holds an exception back, since none may unwind through the library.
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

// Copies a result and frees it. If the call has failed, it throws instead.
inline SegmentSet take(straight_segments *found, straight_status status, const ProgressCall &call)
{
    const std::unique_ptr<straight_segments, decltype(&straight_segments_free)> owner(found, &straight_segments_free);
    call.finish(status);
    SegmentSet set;
    set.segments.resize(found->count);
    set.descriptors.resize(found->descriptors ? found->count : 0);
    for (size_t i = 0; i < set.segments.size(); i++) {
        set.segments[i] = *straight_segment_at(found, i);
    }
    for (size_t i = 0; i < set.descriptors.size(); i++) {
        std::memcpy(set.descriptors[i].data(), found->descriptors + i * sizeof(Descriptor), sizeof(Descriptor));
    }
    set.ids.assign(found->ids, found->ids + (found->ids ? found->count : 0));
    set.ages.assign(found->ages, found->ages + (found->ages ? found->count : 0));
    set.confidences.assign(found->confidences, found->confidences + (found->confidences ? found->count : 0));
    return set;
}

// Frees a result, also when an exception leaves.
template <class Result, void (*Free)(Result *)> struct Owned {
    Result *pointer = nullptr;
    Owned() = default;
    Owned(const Owned &) = delete;
    Owned &operator=(const Owned &) = delete;
    ~Owned() { Free(pointer); }
    const Result *operator->() const { return pointer; }
};

// Copies doubles into a std::array. A null pointer gives an empty optional.
template <class Numbers> std::optional<Numbers> numbers_at(const double *first)
{
    if (!first) {
        return std::nullopt;
    }
    Numbers numbers{};
    std::memcpy(numbers.data(), first, sizeof numbers);
    return numbers;
}

inline straight_segments view_of(const std::vector<Segment> &lines)
{
    return straight_segments_view(lines.data(), lines.size(), nullptr);
}

inline straight_segments view_of(const SegmentSet &set)
{
    const bool described = !set.segments.empty() && set.descriptors.size() == set.segments.size();
    return straight_segments_view(set.segments.data(), set.segments.size(),
                                  described ? set.descriptors.front().data() : nullptr);
}

} // namespace detail

// A straight_options that starts with every option at its default.
struct Options : straight_options {
    Options() : straight_options() { detail::check(straight_options_init(this, sizeof(straight_options))); }
};

inline Image view(const void *pixels, int32_t width, int32_t height,
                  straight_format format = STRAIGHT_FORMAT_GRAY8, int64_t stride = 0)
{
    return straight_image_view(pixels, width, height, format, stride);
}

// Owns a straight_detector. It is movable, and for one thread at a time.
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

    // With descriptors, if the describe option is set, and with confidences, if the order is by structure.
    SegmentSet detect_set(const Image &image, const Image *mask = nullptr, const Progress &progress = {})
    {
        detail::ProgressCall call{progress, nullptr};
        detail::check(straight_detector_set_progress(handle_.get(), call.function(), &call));
        straight_segments *found = nullptr;
        const straight_status status = straight_detector_detect(handle_.get(), &image, mask, &found);
        return detail::take(found, status, call);
    }

private:
    using Handle = std::unique_ptr<straight_detector, decltype(&straight_detector_destroy)>;
    Handle handle_{nullptr, &straight_detector_destroy};
};

inline std::vector<Segment> detect(const Image &image, const Options &options = Options())
{
    return Detector(options).detect(image);
}

inline SegmentSet describe(const Image &image, const std::vector<Segment> &lines, const Options &options = Options(),
                           const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    const straight_segments given = detail::view_of(lines);
    straight_segments *found = nullptr;
    const straight_status status = straight_describe(&image, &given, &options, call.function(), &call, &found);
    return detail::take(found, status, call);
}

inline std::vector<Pair> match(const SegmentSet &first, const SegmentSet &second, const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    const straight_segments one = detail::view_of(first);
    const straight_segments other = detail::view_of(second);
    detail::Owned<straight_matches, straight_matches_free> found;
    call.finish(straight_match(&one, &other, call.function(), &call, &found.pointer));
    return std::vector<Pair>(found->pairs, found->pairs + found->count);
}

// The homography from the first view to the second. Without pairs it matches the views, which must then be described.
inline std::optional<Matrix> homography(const SegmentSet &first, const SegmentSet &second,
                                        const std::optional<std::vector<Pair>> &pairs = {},
                                        const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    const straight_segments one = detail::view_of(first);
    const straight_segments other = detail::view_of(second);
    const straight_matches given{sizeof(straight_matches), pairs ? pairs->size() : 0, pairs ? pairs->data() : nullptr};
    Matrix matrix{};
    int32_t found = 0;
    const straight_matches *known_pairs = pairs ? &given : nullptr;
    call.finish(straight_homography(&one, &other, known_pairs, call.function(), &call, matrix.data(), &found));
    return found ? std::optional<Matrix>(matrix) : std::nullopt;
}

// Owns a straight_tracker. It is movable, and for one thread at a time.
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
    using Handle = std::unique_ptr<straight_tracker, decltype(&straight_tracker_destroy)>;
    Handle handle_{nullptr, &straight_tracker_destroy};
};

// The fields of straight_camera. What the lines do not determine is empty.
class Camera {
public:
    std::vector<Homogeneous> vanishing_points;
    std::vector<Segment> segments;
    std::vector<int32_t> directions;
    std::optional<Homogeneous> horizon;
    std::optional<Matrix> rotation;
    std::optional<double> focal;
    std::optional<double> focal_error;
    Matrix matrix;
    std::array<double, 8> distortion;

    explicit Camera(const straight_camera &found)
        : directions(found.directions, found.directions + found.segments->count),
          horizon(detail::numbers_at<Homogeneous>(found.horizon)),
          rotation(detail::numbers_at<Matrix>(found.rotation)),
          matrix(*detail::numbers_at<Matrix>(found.matrix)),
          distortion(*detail::numbers_at<std::array<double, 8>>(found.distortion)),
          upright_(detail::numbers_at<Matrix>(found.upright)),
          numbers_(found)
    {
        numbers_.struct_size = sizeof numbers_;
        for (size_t i = 0; i < found.point_count; i++) {
            vanishing_points.push_back(*detail::numbers_at<Homogeneous>(found.vanishing_points + 3 * i));
        }
        for (size_t i = 0; i < found.segments->count; i++) {
            segments.push_back(*straight_segment_at(found.segments, i));
        }
        if (found.focal > 0) {
            focal = found.focal;
            focal_error = found.focal_error;
        }
    }

    const std::optional<Matrix> &upright() const { return upright_; }

    // A share of the correction, from 0 to 1. Without a crop, the whole picture is fitted into the image's size.
    std::optional<Matrix> upright(double strength, bool crop = true) const
    {
        Matrix correction{};
        int32_t found = 0;
        detail::check(straight_camera_upright(&numbers_, strength, crop, correction.data(), &found));
        return found ? std::optional<Matrix>(correction) : std::nullopt;
    }

    // Only rotates the picture level, about its middle.
    std::optional<Matrix> level() const
    {
        Matrix correction{};
        int32_t found = 0;
        detail::check(straight_camera_level(&numbers_, correction.data(), &found));
        return found ? std::optional<Matrix>(correction) : std::nullopt;
    }

    Point undistort(Point point) const
    {
        detail::check(straight_camera_undistort(&numbers_, point.data(), 1, point.data()));
        return point;
    }

private:
    std::optional<Matrix> upright_;
    straight_camera numbers_; // None of its pointers is used.
};

inline Camera estimate_camera(const Image &image, std::optional<double> focal = {}, std::optional<Point> centre = {},
                              const Options &options = Options(), const Image *mask = nullptr,
                              const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    detail::Owned<straight_camera, straight_camera_free> found;
    const double *known_centre = centre ? centre->data() : nullptr;
    call.finish(straight_estimate_camera(&image, mask, &options, focal.value_or(STRAIGHT_AUTO), known_centre,
                                         call.function(), &call, &found.pointer));
    return Camera(*found.pointer);
}

// The homography from the image to a flat picture, and that picture's size.
struct Flattening {
    Matrix homography;
    int32_t width;
    int32_t height;
};

// The fields of straight_quadrilaterals. It is the vector of its items, so if you reorder or erase those, do the same
// to confidences and borders.
struct Quadrilaterals : std::vector<Quadrilateral> {
    std::vector<float> confidences;
    std::vector<std::array<bool, 4>> borders;
    int32_t image_width = 0;
    int32_t image_height = 0;

    using std::vector<Quadrilateral>::operator=;

    // As straight_quadrilaterals_flattening.
    Flattening flattening(size_t index) const
    {
        if (borders.size() != size()) {
            throw std::logic_error("borders must have one entry for each quadrilateral");
        }
        std::vector<uint8_t> sides;
        for (const auto &four : borders) {
            sides.insert(sides.end(), four.begin(), four.end());
        }
        const straight_quadrilaterals given{
            sizeof(straight_quadrilaterals), size(), data(), nullptr, sides.data(), image_width, image_height};
        Flattening flat{};
        detail::check(
            straight_quadrilaterals_flattening(&given, index, flat.homography.data(), &flat.width, &flat.height));
        return flat;
    }
};

inline Quadrilaterals quadrilaterals(const Image &image, const Options &options = Options(),
                                     const Image *mask = nullptr, const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    detail::Owned<straight_quadrilaterals, straight_quadrilaterals_free> found;
    call.finish(straight_find_quadrilaterals(&image, mask, &options, call.function(), &call, &found.pointer));
    Quadrilaterals result;
    result.assign(found->items, found->items + found->count);
    result.confidences.assign(found->confidences, found->confidences + found->count);
    for (size_t i = 0; i < found->count; i++) {
        const uint8_t *sides = found->borders + 4 * i;
        result.borders.push_back({sides[0] != 0, sides[1] != 0, sides[2] != 0, sides[3] != 0});
    }
    result.image_width = found->image_width;
    result.image_height = found->image_height;
    return result;
}

inline Graph connect(const std::vector<Segment> &segments, const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    const straight_segments given = detail::view_of(segments);
    detail::Owned<straight_graph, straight_graph_free> found;
    call.finish(straight_connect(&given, call.function(), &call, &found.pointer));
    Graph graph{{}, std::vector<Edge>(found->edges, found->edges + found->edge_count)};
    for (size_t i = 0; i < found->point_count; i++) {
        graph.points.push_back({found->points[2 * i], found->points[2 * i + 1]});
    }
    return graph;
}

// As straight_hough_lines: the lines that the non-zero pixels of an edge map form.
inline std::vector<Segment> hough_lines(const Image &edges, int32_t threshold, int32_t min_length = 0,
                                        int32_t max_gap = 0, const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    straight_segments *found = nullptr;
    const straight_status status =
        straight_hough_lines(&edges, threshold, min_length, max_gap, call.function(), &call, &found);
    return detail::take(found, status, call).segments;
}

// As straight_find_faces: for each face, the indices of its points.
inline std::vector<std::vector<int32_t>> faces(const Graph &graph, const Progress &progress = {})
{
    std::vector<float> points;
    for (const Point &point : graph.points) {
        points.push_back(static_cast<float>(point[0]));
        points.push_back(static_cast<float>(point[1]));
    }
    straight_graph given{};
    given.struct_size = sizeof given;
    given.point_count = graph.points.size();
    given.points = points.data();
    given.edge_count = graph.edges.size();
    given.edges = graph.edges.data();
    detail::ProgressCall call{progress, nullptr};
    detail::Owned<straight_faces, straight_faces_free> found;
    call.finish(straight_find_faces(&given, call.function(), &call, &found.pointer));
    std::vector<std::vector<int32_t>> result;
    for (size_t i = 0; i < found->count; i++) {
        result.emplace_back(found->points + found->starts[i], found->points + found->starts[i + 1]);
    }
    return result;
}

// The text of a DXF file. Its coordinates are in millimetres, or in pixels if dpi is 0.
inline std::string to_dxf(const std::vector<Segment> &segments, int32_t image_height, double dpi = 0,
                          const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    const straight_segments given = detail::view_of(segments);
    detail::Owned<straight_text, straight_text_free> text;
    call.finish(straight_to_dxf_with_progress(&given, image_height, dpi, dpi, call.function(), &call, &text.pointer));
    return std::string(text->data, text->size);
}

using Entity = straight_entity;
using Vertex = straight_vertex;

// The fields of straight_drawing. Its files are written from entities and vertices as they then are.
class Drawing {
public:
    std::vector<Entity> entities;
    std::vector<Vertex> vertices;
    std::vector<Segment> segments;

    explicit Drawing(const straight_drawing &found)
        : entities(found.entities, found.entities + found.entity_count),
          vertices(found.vertices, found.vertices + found.vertex_count),
          numbers_(found)
    {
        numbers_.struct_size = sizeof numbers_;
        numbers_.segments = nullptr;
        for (size_t i = 0; i < found.segments->count; i++) {
            segments.push_back(*straight_segment_at(found.segments, i));
        }
    }

    std::string to_dxf(const Progress &progress = {}) const { return text(straight_drawing_to_dxf, progress); }

    std::string to_svg(const Progress &progress = {}) const { return text(straight_drawing_to_svg, progress); }

    // The graph of segments, in the image's pixels. It is built at each call.
    Graph graph(const Progress &progress = {}) const { return straight::connect(segments, progress); }

private:
    std::string text(decltype(&straight_drawing_to_dxf) write, const Progress &progress) const
    {
        detail::ProgressCall call{progress, nullptr};
        straight_drawing given = numbers_;
        given.entity_count = entities.size();
        given.entities = entities.data();
        given.vertex_count = vertices.size();
        given.vertices = vertices.data();
        detail::Owned<straight_text, straight_text_free> file;
        call.finish(write(&given, call.function(), &call, &file.pointer));
        return std::string(file->data, file->size);
    }

    straight_drawing numbers_; // None of its pointers is used.
};

// Traces a drawing. Its files are in millimetres, or in pixels if dpi_x is 0. dpi_y is needed only if it differs.
inline Drawing vectorize(const Image &image, double dpi_x = 0, std::optional<double> dpi_y = {},
                         const Options &options = Options(), const Image *mask = nullptr, const Progress &progress = {})
{
    detail::ProgressCall call{progress, nullptr};
    detail::Owned<straight_drawing, straight_drawing_free> found;
    call.finish(straight_vectorize(&image, mask, &options, dpi_x, dpi_y.value_or(dpi_x), call.function(), &call,
                                   &found.pointer));
    return Drawing(*found.pointer);
}

} // namespace straight

#endif
