/* Written by build/mirrors.py from straight.h, which documents these. Do not edit.
 * Each is its result's type, its name, its parameters and its arguments. */
#define FUNCTIONS(X) \
    X(const char*, version, (void), ()) \
    X(const char*, cpu_level, (void), ()) \
    X(const char*, last_error, (void), ()) \
    X(straight_status, options_init, (straight_options* options, size_t struct_size), (options, struct_size)) \
    X(straight_status, check_size, (int64_t width, int64_t height), (width, height)) \
    X(straight_status, detect, (const straight_image* image, const straight_image* mask, const straight_options* options, straight_segments** segments), (image, mask, options, segments)) \
    X(straight_status, detector_create, (const straight_options* options, straight_detector** detector), (options, detector)) \
    X(straight_status, detector_set_progress, (straight_detector* detector, straight_progress progress, void* user_data), (detector, progress, user_data)) \
    X(straight_status, detector_detect, (straight_detector* detector, const straight_image* image, const straight_image* mask, straight_segments** segments), (detector, image, mask, segments)) \
    X(straight_status, detector_destroy, (straight_detector* detector), (detector)) \
    X(straight_status, describe, (const straight_image* image, const straight_segments* lines, const straight_options* options, straight_progress progress, void* user_data, straight_segments** segments), (image, lines, options, progress, user_data, segments)) \
    X(straight_status, detector_describe, (straight_detector* detector, const straight_image* image, const straight_image* mask, const straight_segments* lines, straight_segments** segments), (detector, image, mask, lines, segments)) \
    X(straight_status, match, (const straight_segments* first, const straight_segments* second, straight_progress progress, void* user_data, straight_matches** matches), (first, second, progress, user_data, matches)) \
    X(straight_status, homography, (const straight_segments* first, const straight_segments* second, const straight_matches* pairs, straight_progress progress, void* user_data, double* nine_numbers, int32_t* found), (first, second, pairs, progress, user_data, nine_numbers, found)) \
    X(straight_status, tracker_create, (const straight_options* options, straight_tracker** tracker), (options, tracker)) \
    X(straight_status, tracker_set_progress, (straight_tracker* tracker, straight_progress progress, void* user_data), (tracker, progress, user_data)) \
    X(straight_status, tracker_track, (straight_tracker* tracker, const straight_image* frame, const straight_image* mask, straight_segments** segments), (tracker, frame, mask, segments)) \
    X(straight_status, tracker_reset, (straight_tracker* tracker), (tracker)) \
    X(straight_status, tracker_destroy, (straight_tracker* tracker), (tracker)) \
    X(straight_status, estimate_camera, (const straight_image* image, const straight_image* mask, const straight_options* options, double focal, const double* centre, straight_progress progress, void* user_data, straight_camera** camera), (image, mask, options, focal, centre, progress, user_data, camera)) \
    X(straight_status, camera_undistort, (const straight_camera* camera, const double* points, size_t count, double* undistorted), (camera, points, count, undistorted)) \
    X(straight_status, camera_level, (const straight_camera* camera, double* nine_numbers, int32_t* found), (camera, nine_numbers, found)) \
    X(straight_status, camera_upright, (const straight_camera* camera, double strength, int32_t crop, double* nine_numbers, int32_t* found), (camera, strength, crop, nine_numbers, found)) \
    X(straight_status, find_quadrilaterals, (const straight_image* image, const straight_image* mask, const straight_options* options, straight_progress progress, void* user_data, straight_quadrilaterals** quadrilaterals), (image, mask, options, progress, user_data, quadrilaterals)) \
    X(straight_status, quadrilaterals_flattening, (const straight_quadrilaterals* quadrilaterals, size_t index, double* nine_numbers, int32_t* width, int32_t* height), (quadrilaterals, index, nine_numbers, width, height)) \
    X(straight_status, hough_lines, (const straight_image* edges, int32_t threshold, int32_t min_length, int32_t max_gap, straight_progress progress, void* user_data, straight_segments** segments), (edges, threshold, min_length, max_gap, progress, user_data, segments)) \
    X(straight_status, connect, (const straight_segments* segments, straight_progress progress, void* user_data, straight_graph** graph), (segments, progress, user_data, graph)) \
    X(straight_status, find_faces, (const straight_graph* graph, straight_progress progress, void* user_data, straight_faces** faces), (graph, progress, user_data, faces)) \
    X(straight_status, to_dxf, (const straight_segments* segments, int32_t image_height, double dpi_x, double dpi_y, straight_text** text), (segments, image_height, dpi_x, dpi_y, text)) \
    X(straight_status, to_dxf_with_progress, (const straight_segments* segments, int32_t image_height, double dpi_x, double dpi_y, straight_progress progress, void* user_data, straight_text** text), (segments, image_height, dpi_x, dpi_y, progress, user_data, text)) \
    X(straight_status, vectorize, (const straight_image* image, const straight_image* mask, const straight_options* options, double dpi_x, double dpi_y, straight_progress progress, void* user_data, straight_drawing** drawing), (image, mask, options, dpi_x, dpi_y, progress, user_data, drawing)) \
    X(straight_status, drawing_to_dxf, (const straight_drawing* drawing, straight_progress progress, void* user_data, straight_text** text), (drawing, progress, user_data, text)) \
    X(straight_status, drawing_to_svg, (const straight_drawing* drawing, straight_progress progress, void* user_data, straight_text** text), (drawing, progress, user_data, text))
#define PROCEDURES(X) \
    X(void, segments_free, (straight_segments* segments), (segments)) \
    X(void, matches_free, (straight_matches* matches), (matches)) \
    X(void, camera_free, (straight_camera* camera), (camera)) \
    X(void, quadrilaterals_free, (straight_quadrilaterals* quadrilaterals), (quadrilaterals)) \
    X(void, graph_free, (straight_graph* graph), (graph)) \
    X(void, faces_free, (straight_faces* faces), (faces)) \
    X(void, text_free, (straight_text* text), (text)) \
    X(void, drawing_free, (straight_drawing* drawing), (drawing))
