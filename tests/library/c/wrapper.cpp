// The C++ header owns its detector and carries exceptions round the library.
#include <straight.hpp>

#include "check.h"

template <class Exception, class Action> static Exception caught(Action action)
{
    try {
        action();
    } catch (const Exception &error) {
        return error;
    }
    throw std::logic_error("nothing was thrown");
}

int main()
{
    straight::Options bad;
    bad.bins = 5;
    CHECK(strstr(caught<straight::Error>([&] { straight::detect(box(), bad); }).what(), "bins"));

    straight::Detector first;
    straight::Detector detector = std::move(first);
    const auto cancel = [&] { detector.detect(box(), nullptr, [](double) { return false; }); };
    CHECK(caught<straight::Error>(cancel).status() == STRAIGHT_ERROR_CANCELLED);
    CHECK(caught<int>([&] { detector.detect(box(), nullptr, [](double) -> bool { throw 7; }); }) == 7);
    CHECK(detector.detect(box()).size() == 4);

    straight::Options by_structure;
    by_structure.order = STRAIGHT_ORDER_STRUCTURE;
    by_structure.max_segments = 3;
    const std::vector<float> confidences = straight::Detector(by_structure).detect_set(box()).confidences;
    CHECK(confidences.size() == 3 && confidences[0] < 1 && confidences[0] >= confidences[2] && confidences[2] > 0);
    CHECK(detector.detect_set(box()).confidences.empty());
    by_structure.order = 2;
    CHECK(strstr(caught<straight::Error>([&] { straight::detect(box(), by_structure); }).what(), "order"));

    straight::Tracker tracker;
    const straight::SegmentSet one = tracker.track(box());
    const straight::SegmentSet other = straight::describe(box(), one.segments);
    CHECK(one.descriptors == other.descriptors && one.ids.size() == 4 && other.ids.empty());
    CHECK(straight::match(one, other).size() == 4 && tracker.track(box()).ids == one.ids);
    const auto match_undescribed = [&] { straight::match(one, detector.detect_set(box())); };
    CHECK(strstr(caught<straight::Error>(match_undescribed).what(), "descriptors"));
    CHECK(one.ages == std::vector<int32_t>(4, 0) && straight::homography(one, other).value()[0] > 0.999);
    CHECK(!straight::homography(one, other, std::vector<straight::Pair>{{0, 0}}));
    tracker.reset();
    CHECK(tracker.track(box()).ids != one.ids);

    const straight::Camera camera = straight::estimate_camera(box(), 300, straight::Point{90, 40});
    CHECK(camera.focal == 300 && camera.matrix[2] == 90);
    CHECK(camera.segments.size() == 4 && camera.undistort({3, 4})[1] == 4);
    CHECK(camera.upright(1) == camera.upright());
    CHECK(camera.level().has_value() == camera.upright(0.5, false).has_value());
    CHECK(!straight::estimate_camera(box()).focal && straight::quadrilaterals(box()).size() == 1);
    CHECK(straight::connect(one.segments).points.size() == 4 && other.segments[0].score == one.segments[0].score);
    CHECK(straight::faces(straight::connect(one.segments)).at(0).size() == 4 && straight::faces({}).empty());
    CHECK(!straight::hough_lines(box(), 100).empty() && straight::hough_lines(box(), 150).empty());
    CHECK(straight::to_dxf(one.segments, 100).find("LWPOLYLINE") != std::string::npos);
}
