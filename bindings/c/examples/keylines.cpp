// Matches the lines of two frames with OpenCV's line descriptor, as a SLAM front end does.
// Usage: keylines FIRST SECOND. Prints each pair as x1,y1,x2,y2 in the first frame and in the second.
#include <algorithm>
#include <cmath>
#include <iostream>

#include <opencv2/features2d.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/line_descriptor.hpp>
#include <straight.hpp>

using cv::line_descriptor::KeyLine;

static KeyLine to_keyline(const straight::Segment &s, int number, const cv::Mat &frame)
{
    const float dx = s.x2 - s.x1, dy = s.y2 - s.y1;
    KeyLine line;
    line.class_id = number;
    line.octave = 0;
    line.startPointX = line.sPointInOctaveX = s.x1;
    line.startPointY = line.sPointInOctaveY = s.y1;
    line.endPointX = line.ePointInOctaveX = s.x2;
    line.endPointY = line.ePointInOctaveY = s.y2;
    line.pt = {s.x1 + dx / 2, s.y1 + dy / 2};
    line.angle = std::atan2(dy, dx);
    line.lineLength = std::hypot(dx, dy);
    line.numOfPixels = cvRound(std::max(std::abs(dx), std::abs(dy))) + 1;
    line.size = std::abs(dx * dy);
    line.response = line.lineLength / static_cast<float>(std::max(frame.cols, frame.rows));
    return line;
}

struct Features {
    std::vector<KeyLine> lines;
    cv::Mat descriptors;
};

static Features describe(straight::Detector &detector, const std::string &path)
{
    const cv::Mat frame = cv::imread(path, cv::IMREAD_GRAYSCALE);
    if (frame.empty()) {
        throw std::runtime_error("cannot read " + path);
    }

    Features features;
    for (const straight::Segment &s : detector.detect(straight::view(frame.data, frame.cols, frame.rows))) {
        features.lines.push_back(to_keyline(s, static_cast<int>(features.lines.size()), frame));
    }
    if (features.lines.empty()) {
        throw std::runtime_error(path + " has no lines");
    }
    cv::line_descriptor::BinaryDescriptor::createBinaryDescriptor()->compute(frame, features.lines, features.descriptors);
    return features;
}

static std::ostream &operator<<(std::ostream &out, const KeyLine &line)
{
    return out << line.startPointX << ',' << line.startPointY << ',' << line.endPointX << ',' << line.endPointY;
}

int main(int count, char **arguments)
{
    if (count != 3) {
        std::cerr << "usage: keylines FIRST SECOND\n";
        return 2;
    }

    try {
        straight::Options options;
        options.min_length = 20;
        options.max_segments = 500;
        straight::Detector detector(options);
        const Features first = describe(detector, arguments[1]), second = describe(detector, arguments[2]);

        const bool mutual = true;
        std::vector<cv::DMatch> matches;
        cv::BFMatcher(cv::NORM_HAMMING, mutual).match(first.descriptors, second.descriptors, matches);
        for (const cv::DMatch &match : matches) {
            std::cout << first.lines[static_cast<size_t>(match.queryIdx)] << ','
                      << second.lines[static_cast<size_t>(match.trainIdx)] << '\n';
        }
    } catch (const std::exception &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
