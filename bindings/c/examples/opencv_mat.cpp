// Passes part of a cv::Mat without a copy.
#include <iostream>

#include <opencv2/core.hpp>
#include <straight.hpp>

static straight::Image view_of(const cv::Mat &mat)
{
    CV_Assert(mat.dims == 2 && (mat.type() == CV_8UC1 || mat.type() == CV_8UC3));
    const auto format = mat.channels() == 1 ? STRAIGHT_FORMAT_GRAY8 : STRAIGHT_FORMAT_RGB8;
    return straight::view(mat.data, mat.cols, mat.rows, format, static_cast<int64_t>(mat.step[0]));
}

int main()
{
    cv::Mat frame(240, 320, CV_8UC3, cv::Scalar(40, 40, 40));
    frame(cv::Rect(100, 80, 120, 60)).setTo(cv::Scalar(90, 200, 250));
    const cv::Mat crop = frame(cv::Rect(50, 50, 220, 140));

    try {
        straight::Options options;
        options.channel_order = STRAIGHT_CHANNEL_ORDER_BGR;
        straight::Detector detector(options);
        std::cout << "x1,y1,x2,y2\n";
        for (const straight::Segment &s : detector.detect(view_of(crop))) {
            std::cout << s.x1 << ',' << s.y1 << ',' << s.x2 << ',' << s.y2 << '\n';
        }
    } catch (const straight::Error &error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
