/* Straight: a line segment detector. C99, for 64-bit systems. MIT licence.
 *
 * Ownership
 *   Images, masks and options are borrowed: they are only read, and only during the call.
 *   A detector is yours until straight_detector_destroy. A result is yours until
 *   straight_segments_free, and outlives both later calls and its detector.
 *   So it is with trackers and all other results. Strings belong to the library.
 *
 * Threads
 *   Any thread may call any function, and separate detectors run side by side. One detector
 *   serves one call at a time; a second call gets STRAIGHT_ERROR_BUSY. On Linux, a process may fork
 *   at any moment and go on detecting in the child, with any detector that was not in use.
 *
 * Errors
 *   A function that can fail returns a straight_status, sets its output pointer to NULL, and
 *   leaves the cause in straight_last_error(). The library never prints or exits.
 *
 * Growth
 *   Structs that start with their size grow only at the end, so a program built against this
 *   header runs with every later library. If you copy one, set the copy's struct_size to its sizeof.
 *   The items of a result's arrays never grow: straight_pair, straight_quadrilateral, straight_edge,
 *   straight_entity, straight_vertex and points keep their size, so index them as arrays. What a later
 *   release tells of each item comes as a parallel array, whose pointer is added at the end of the
 *   result's struct.
 *   Only straight_segment may grow, so reach segments through straight_segment_at.
 */
#ifndef STRAIGHT_H
#define STRAIGHT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum straight_status {
    STRAIGHT_OK = 0,
    STRAIGHT_ERROR_INVALID_ARGUMENT = 1,
    STRAIGHT_ERROR_OUT_OF_MEMORY = 2, /* The detector is still usable. */
    STRAIGHT_ERROR_BUSY = 3,
    STRAIGHT_ERROR_CANCELLED = 4,
    STRAIGHT_ERROR_INTERNAL = 5 /* A fault in the library; please report it. */
} straight_status;

/* Samples are in the machine's byte order. The channel_order option swaps red and blue.
 * Alpha is not premultiplied and is laid over white, unless it is zero everywhere. */
enum straight_format {
    STRAIGHT_FORMAT_GRAY8 = 0,
    STRAIGHT_FORMAT_GRAY16 = 1,
    STRAIGHT_FORMAT_GRAYF32 = 2,
    STRAIGHT_FORMAT_RGB8 = 3,
    STRAIGHT_FORMAT_RGB16 = 4,
    STRAIGHT_FORMAT_RGBF32 = 5,
    STRAIGHT_FORMAT_RGBA8 = 6,
    STRAIGHT_FORMAT_RGBA16 = 7,
    STRAIGHT_FORMAT_RGBAF32 = 8
};

enum straight_preset { STRAIGHT_PRESET_DEFAULT = 0, STRAIGHT_PRESET_PAPER = 1, STRAIGHT_PRESET_FAST = 2 };
enum straight_mode { STRAIGHT_MODE_EDGES = 0, STRAIGHT_MODE_STROKES = 1 };
enum straight_polarity { STRAIGHT_POLARITY_SAME = 0, STRAIGHT_POLARITY_ANY = 1 };
enum straight_ink { STRAIGHT_INK_ANY = 0, STRAIGHT_INK_DARK = 1, STRAIGHT_INK_LIGHT = 2 };
enum straight_order { STRAIGHT_ORDER_SCORE = 0, STRAIGHT_ORDER_STRUCTURE = 1 };
enum straight_channel_order { STRAIGHT_CHANNEL_ORDER_RGB = 0, STRAIGHT_CHANNEL_ORDER_BGR = 1 };

/* An option with this value is left to the preset, the image or the function that is called; a range needs it at both
 * ends. Any other value that you set is used as it is. */
#define STRAIGHT_AUTO (-2147483647)

/* Fill it with straight_options_init, then change what you need. */
typedef struct straight_options {
    size_t struct_size;
    int32_t preset;            /* A straight_preset. */
    int32_t threads;           /* 1 at first; 0 for all cores. Results do not depend on it. */
    int32_t mode;              /* A straight_mode: edges, or the centre lines of drawn lines. */
    int32_t polarity;          /* A straight_polarity: whether an edge's contrast may flip. AUTO at first. */
    int32_t channel_order;     /* A straight_channel_order. */
    int32_t max_segments;      /* Keeps this many, the first by order; AUTO keeps all. */
    int32_t scale;             /* Searches only the image reduced 1 to 16 times; AUTO searches all. */
    int32_t bins;              /* Histogram bins over 180 degrees: 8, 12, ... 32. */
    int32_t max_gap;           /* The paper's d, 1 to 64 px; larger closes more gaps, also real ones. */
    int32_t map_size;          /* Cells along a length map's side, 3 to 32; more is slower. */
    double min_length;         /* Drops shorter segments; in pixels. AUTO at first, with which detection keeps all. */
    double angle_range[2];     /* From and to, in degrees from +x towards +y, modulo 180. */
    double value_range[2];     /* The samples' black and white levels. */
    double edge_threshold;     /* The paper's T, 1 to 255 gray levels; lower finds fainter edges. */
    double window_radius;      /* Of the histograms, 2 to 12 px; larger resists noise. */
    double prominence;         /* The share of its possible votes that makes a direction prominent, 0.01 to 1. */
    double uncertainty_radius; /* The paper's R, 0.25 to 4 px. */
    double position_range;     /* How far a line may pass from its seed, 0.1 to 4 px. */
    double removal_angle;      /* A segment's pixels stop voting this far from its direction, 0.1 to 45 degrees. */
    double max_bend;           /* The greatest sagitta of a segment, 0 to 0.1 of its length; 0 for measuring. */
    double width_range[2];     /* The least and most width of a stroke, in pixels. */
    int32_t ink;               /* A straight_ink: which strokes to find. */
    int32_t color;             /* 1 at first; 0 ignores edges and strokes of colour alone. */
    int32_t describe;          /* 0 at first; 1 gives each segment a descriptor, for matching. */
    int32_t reserved;          /* Zero. */
    /* In a struct that ends here, polarity and min_length use 0 for AUTO. */
    double focal_prior;        /* For the camera: a recorded focal length in pixels, which the lines may overrule. */
    int32_t lens;              /* For the camera: 1 at first; 0 assumes a pinhole, without distortion. */
    int32_t nested;            /* For quadrilaterals: 0 at first; 1 also gives those that lie within another. */
    int32_t text;              /* For straight_vectorize: 0 at first; 1 keeps isolated text, on a layer of its own. */
    int32_t order;             /* A straight_order: whether detection puts the best scores first, or the main lines. */
} straight_options;

/* A borrowed view of pixels; straight_image_view makes one. */
typedef struct straight_image {
    size_t struct_size;
    const void *pixels; /* The top-left pixel. */
    int64_t stride;     /* Bytes from a row to the one below, of either sign; 0 for packed rows. */
    int32_t width;
    int32_t height;
    int32_t format;     /* A straight_format. */
    int32_t reserved;   /* Zero. */
} straight_image;

/* x runs right and y down, and the centre of the top-left pixel is (0, 0). From the first end
 * to the second, the brighter side is on the left as seen on screen. */
typedef struct straight_segment {
    float x1;
    float y1;
    float x2;
    float y2;
    float score; /* Significance on a log scale: higher is surer, and 0 is the limit of chance. */
    float width; /* Of the stroke, or of the edge's transition; in pixels. */
    float fill;  /* The share of the length that is inked: 1 if solid, about 0.5 if dashed. */
    float bend;  /* The sagitta: how far the line's middle lies to the left of its chord; in pixels. */
} straight_segment;

/* What the elements of a straight_segments are. The numbers are unlikely ones, since a program that was built before
 * this field existed may copy a result without it. Any other number counts as UNDECLARED. */
enum straight_element_type {
    STRAIGHT_ELEMENT_UNDECLARED = 0,      /* See straight_lines_view. */
    STRAIGHT_ELEMENT_ENDS = 0x454E4453,   /* The floats x1, y1, x2 and y2. Whatever follows them is not read. */
    STRAIGHT_ELEMENT_SEGMENT = 0x5345474D /* Each starts with a whole straight_segment, as in every result. */
};

/* Best score first, or the most confident if there are confidences. With no segments, count is 0. */
typedef struct straight_segments {
    size_t struct_size;
    size_t count;
    size_t element_size; /* Bytes from one segment to the next. */
    const void *data;
    const uint8_t *descriptors; /* STRAIGHT_DESCRIPTOR_SIZE bytes for each segment, or NULL. */
    const int64_t *ids;         /* From a tracker: one for each segment. Else NULL. */
    const int32_t *ages;        /* Beside ids: the frames since each was first given, so 0 for a new one. */
    int32_t element_type;       /* A straight_element_type. */
    const float *confidences;   /* From a detection with STRAIGHT_ORDER_STRUCTURE: for each segment, the probability
                                 * that it is a main line of the scene. Else NULL. */
} straight_segments;

/* Descriptors are compared by Hamming distance. Their bits keep their meaning in every later release. */
#define STRAIGHT_DESCRIPTOR_SIZE 32

/* A correspondence: the index of one line in each of two views. It never grows. */
typedef struct straight_pair {
    int32_t first;
    int32_t second;
} straight_pair;

/* One to one, and the most confident first. */
typedef struct straight_matches {
    size_t struct_size;
    size_t count;
    const straight_pair *pairs;
} straight_matches;

/* A camera, calibrated from the lines of one photograph. What they do not determine is NULL, or 0. Positions are in
 * pixels of the undistorted image, and matrices are 3 by 3, row by row. */
typedef struct straight_camera {
    size_t struct_size;
    size_t point_count;
    const double *vanishing_points;    /* x, y and w of each: the vertical one, then horizontal ones by support. */
    const straight_segments *segments; /* Those that were used, in the image as it was given. */
    const int32_t *directions;         /* For each segment, the index of its vanishing point, or -1. */
    const double *horizon;             /* a, b and c, where ax + by + c is the distance below the horizon. */
    const double *rotation;            /* From the scene's axes to the camera's: x right, y down, z ahead. */
    const double *upright;             /* What straight_camera_upright gives with a strength of 1 and a crop. */
    double focal;                      /* The focal length, in pixels. */
    double focal_error;                /* One standard deviation. */
    double matrix[9];                  /* OpenCV's K. Without a focal length, it is good only for undistorting. */
    double distortion[8];              /* OpenCV's coefficients; all 0 if the distortion is negligible. */
    double bow[2];                     /* The division model that distortion is fitted to: to undistort, divide the
                                        * offset from the principal point by 1 + bow[0] r^2 + bow[1] r^4. */
    double bow_radius;                 /* In pixels: the distance from the principal point at which r is 1. */
    double vertical[3];                /* x, y and w of the vanishing point of gravity, by which the image is corrected.
                                        * They are all 0 if it should be left as it is. */
    int32_t image_width;
    int32_t image_height;
    const double *level;               /* What straight_camera_level gives. */
} straight_camera;

/* The outline of a page, a screen or a frame. It never grows. */
typedef struct straight_quadrilateral {
    float corners[8]; /* x and y of each, clockwise on the screen from the top left. */
    float score;      /* The length of border that the image supports, less penalties, in image diagonals. */
    float aspect;     /* A rectangle's true width over its true height; NaN if the perspective leaves it open. */
} straight_quadrilateral;

/* The most confident first. Whatever is added for each item is a pointer to an array in the same order. */
typedef struct straight_quadrilaterals {
    size_t struct_size;
    size_t count;
    const straight_quadrilateral *items;
    const float *confidences; /* For each item, the probability that it is the outline of a whole thing. */
    const uint8_t *borders;   /* Four for each item: 1 if the side from corner n to the next is the image's border,
                               * where the thing runs out of the frame, and 0 if it is the thing's own. */
    int32_t image_width;
    int32_t image_height;
} straight_quadrilaterals;

/* The part of a segment between two points: three indices. It never grows. */
typedef struct straight_edge {
    int32_t start;
    int32_t end;
    int32_t segment;
} straight_edge;

typedef struct straight_graph {
    size_t struct_size;
    size_t point_count;
    const float *points; /* x and y of each corner, junction, crossing and free end. */
    size_t edge_count;
    const straight_edge *edges; /* Segment by segment, each from its first end to its second. */
} straight_graph;

/* Face n has the points from points[starts[n]] to before points[starts[n + 1]], clockwise on screen and each once. */
typedef struct straight_faces {
    size_t struct_size;
    size_t count;
    const int32_t *starts; /* One more than count. */
    const int32_t *points; /* Indices of the graph's points. */
} straight_faces;

typedef struct straight_text {
    size_t struct_size;
    size_t size; /* Without the zero that ends it. */
    const char *data;
} straight_text;

enum straight_layer {
    STRAIGHT_LAYER_OUTLINES = 0,
    STRAIGHT_LAYER_THIN = 1,
    STRAIGHT_LAYER_DASHED = 2,
    STRAIGHT_LAYER_FILLED = 3,
    STRAIGHT_LAYER_TEXT = 4
};

/* The sequence that a dashed line repeats. */
enum straight_dashes {
    STRAIGHT_DASHES_DASHED = 0,
    STRAIGHT_DASHES_DOTTED = 1,
    STRAIGHT_DASHES_DASH_DOT = 2,
    STRAIGHT_DASHES_CENTRE = 3, /* A long dash and a short one. */
    STRAIGHT_DASHES_DASH_TWO_DOTS = 4
};

/* A vertex of a drawing, with the piece that leaves it. It never grows. */
typedef struct straight_vertex {
    float x;
    float y;
    float bulge; /* The tangent of a quarter of the angle that the piece turns by, clockwise on screen; 0 for a line. */
} straight_vertex;

/* A chain of lines and arcs of one pen, or a circle. Lengths are in pixels. It never grows. */
typedef struct straight_entity {
    int32_t first;  /* The index of its first vertex. */
    int32_t count;  /* The number of its vertices. */
    int32_t closed; /* 1 if a piece leads from the last vertex back to the first. */
    int32_t layer;  /* A straight_layer. */
    int32_t area;   /* For the outlines of a filled area and of its holes, that area's number from 1. Else 0. */
    int32_t dashes; /* A straight_dashes, if it is dashed. */
    float period;   /* The length of that sequence with its gaps, or 0 if unknown. */
    float fill;     /* The share of the length that is inked. Below 0.9, or with a period, it is dashed. */
    float width;
    float radius;   /* Above 0 for a circle around its only vertex. */
} straight_entity;

typedef struct straight_drawing {
    size_t struct_size;
    size_t entity_count;
    const straight_entity *entities;
    size_t vertex_count;
    const straight_vertex *vertices;
    const straight_segments *segments; /* The pieces in the image's pixels, with arcs cut into short bent segments.
                                        * straight_connect of these gives the drawing's graph. */
    int32_t width;                     /* The size of the image in the square pixels of entities and vertices. */
    int32_t height;
    int32_t image_width;               /* Its size as it was given. That is the same, unless dpi_x and dpi_y differ. */
    int32_t image_height;
    double dpi_x;                      /* As they were given. */
    double dpi_y;
} straight_drawing;

typedef struct straight_detector straight_detector;
typedef struct straight_tracker straight_tracker;

/* Receives a fraction from 0 to 1 on the detecting thread: at the start, at the end, and every
 * 20 ms or so. Returns 0 to cancel and anything else to go on. It must not throw or longjmp. */
typedef int32_t (*straight_progress)(double fraction, void *user_data);

/* The library's version, as "major.minor.patch". */
const char *straight_version(void);

/* The instruction set of the running code, such as "x86-64-v2", "x86-64-v3" or "arm64". */
const char *straight_cpu_level(void);

/* The cause of this thread's latest failure, in UTF-8, or "". Valid until its next failure. */
const char *straight_last_error(void);

/* Sets every option to its default. Pass sizeof *options. */
straight_status straight_options_init(straight_options *options, size_t struct_size);

/* Refuses a size beyond 65,535 px a side or 2^30 pixels. Ask before decoding a large file. */
straight_status straight_check_size(int64_t width, int64_t height);

/* Detects in one call. mask and options may be NULL. A mask is GRAY8, has the image's size,
 * and keeps segments where it is not zero. */
straight_status straight_detect(const straight_image *image, const straight_image *mask,
                                const straight_options *options, straight_segments **segments);

/* A detector keeps its buffers between images, which is faster. options may be NULL. */
straight_status straight_detector_create(const straight_options *options, straight_detector **detector);

/* Sets the callback for later detections; NULL removes it. */
straight_status straight_detector_set_progress(straight_detector *detector, straight_progress progress,
                                               void *user_data);

/* As straight_detect. */
straight_status straight_detector_detect(straight_detector *detector, const straight_image *image,
                                         const straight_image *mask, straight_segments **segments);

/* NULL is ignored. A detector that is in use is refused, and stays alive. */
straight_status straight_detector_destroy(straight_detector *detector);

/* NULL is ignored. */
void straight_segments_free(straight_segments *segments);

/* Computes descriptors for any lines: a result, or straight_ends_view of your own. They keep their order and ends, and
 * their direction does not matter. A line that is not finite, has no length or lies wholly outside the image is
 * refused. options and progress may be NULL. */
straight_status straight_describe(const straight_image *image, const straight_segments *lines,
                                  const straight_options *options, straight_progress progress, void *user_data,
                                  straight_segments **segments);

/* As straight_describe, with a detector's options, callback and buffers. With the mask of a detection, which may be
 * NULL, it gives the descriptors that the detection gave. */
straight_status straight_detector_describe(straight_detector *detector, const straight_image *image,
                                           const straight_image *mask, const straight_segments *lines,
                                           straight_segments **segments);

/* Finds the correspondences of two described results. Unrelated images give no pairs. progress may be NULL. */
straight_status straight_match(const straight_segments *first, const straight_segments *second,
                               straight_progress progress, void *user_data, straight_matches **matches);

/* NULL is ignored. */
void straight_matches_free(straight_matches *matches);

/* The homography from the first view to the second, row by row, for two views of a plane or from one camera centre.
 * With NULL for pairs it matches the views, which must then be described. found is 0, and the matrix all zeros, if
 * the lines bear out no homography, or none clearly better than its rivals. progress may be NULL. */
straight_status straight_homography(const straight_segments *first, const straight_segments *second,
                                    const straight_matches *pairs, straight_progress progress, void *user_data,
                                    double *nine_numbers, int32_t *found);

/* A tracker is a detector whose results also have descriptors, and ids that last from frame to frame. An id occurs
 * at most once in a frame and is never given to another line. A line that is lost for up to 8 frames gets its id back.
 * A scene cut or a new frame size ends all tracks. */
straight_status straight_tracker_create(const straight_options *options, straight_tracker **tracker);

straight_status straight_tracker_set_progress(straight_tracker *tracker, straight_progress progress, void *user_data);

/* mask may be NULL. A frame that is refused, is cancelled or runs out of memory is as if it had not been given. */
straight_status straight_tracker_track(straight_tracker *tracker, const straight_image *frame,
                                       const straight_image *mask, straight_segments **segments);

/* Forgets every line. Their ids are not used again. */
straight_status straight_tracker_reset(straight_tracker *tracker);

/* NULL is ignored. A tracker that is in use is refused, and stays alive. */
straight_status straight_tracker_destroy(straight_tracker *tracker);

/* Calibrates the camera from a photograph with vertical and horizontal lines. focal is in pixels, or STRAIGHT_AUTO.
 * centre is the principal point's x and y, or NULL. mask, options and progress may be NULL. It has its own defaults for
 * those of polarity, min_length, max_segments and max_bend that are AUTO. */
straight_status straight_estimate_camera(const straight_image *image, const straight_image *mask,
                                         const straight_options *options, double focal, const double *centre,
                                         straight_progress progress, void *user_data, straight_camera **camera);

/* Removes the radial distortion from count points, each x and y. The two arrays may be the same. */
straight_status straight_camera_undistort(const straight_camera *camera, const double *points, size_t count,
                                          double *undistorted);

/* The rotation about its middle that levels the undistorted image, row by row. It does not scale or crop. found is 0,
 * and the matrix all zeros, if the image should be left as it is. */
straight_status straight_camera_level(const straight_camera *camera, double *nine_numbers, int32_t *found);

/* As straight_camera_level, but the homography also makes the verticals upright. The result has the image's size.
 * If crop is 1, it fills that size, and corrects only as much as keeps 64% of the image and turns by up to 11.5
 * degrees. If crop is 0, it is reduced until the whole image fits. strength is the share of that correction, 0 to 1. */
straight_status straight_camera_upright(const straight_camera *camera, double strength, int32_t crop,
                                        double *nine_numbers, int32_t *found);

/* NULL is ignored. */
void straight_camera_free(straight_camera *camera);

/* Finds pages, cards, screens and boards; in strokes mode, frames and grids. mask, options and progress may be NULL.
 * It has its own defaults for those of min_length, max_segments and max_bend that are AUTO. */
straight_status straight_find_quadrilaterals(const straight_image *image, const straight_image *mask,
                                             const straight_options *options, straight_progress progress,
                                             void *user_data, straight_quadrilaterals **quadrilaterals);

/* The homography, row by row, from the image to a picture of one item as seen from straight ahead, and that picture's
 * size. It has the true aspect, or the likeliest, at about the image's resolution. A side that is the image's border
 * is replaced by one that is square to the others, and keeps all that is visible. In a struct of your own, confidences
 * and borders may be NULL, the image's size is 0 by 0 if unknown, and corners must be convex and clockwise. */
straight_status straight_quadrilaterals_flattening(const straight_quadrilaterals *quadrilaterals, size_t index,
                                                   double *nine_numbers, int32_t *width, int32_t *height);

/* NULL is ignored. */
void straight_quadrilaterals_free(straight_quadrilaterals *quadrilaterals);

/* Finds the lines that the non-zero pixels of a GRAY8 edge map form, in place of OpenCV's HoughLinesP. A segment is a
 * run of at least min_length steps, with gaps of at most max_gap steps, on a line that has at least threshold pixels.
 * Steps count along the line's longer axis, and a negative argument counts as 0. The ends are pixels of the map, and
 * their order says nothing of contrast. The score is the number of steps that have a pixel, and the width is measured
 * along the shorter axis. Free the result with straight_segments_free. progress may be NULL. */
straight_status straight_hough_lines(const straight_image *edges, int32_t threshold, int32_t min_length,
                                     int32_t max_gap, straight_progress progress, void *user_data,
                                     straight_segments **segments);

/* Joins the ends that nearly meet, and cuts the segments where they touch or cross. More than 4,000,000 crossings are
 * refused. progress may be NULL. */
straight_status straight_connect(const straight_segments *segments, straight_progress progress, void *user_data,
                                 straight_graph **graph);

/* NULL is ignored. */
void straight_graph_free(straight_graph *graph);

/* The regions that a graph's edges enclose. Dangling edges belong to none. An island has faces of its own, and is not
 * cut out of the face around it. The graph may be your own, if its edges do not cross. progress may be NULL. */
straight_status straight_find_faces(const straight_graph *graph, straight_progress progress, void *user_data,
                                    straight_faces **faces);

/* NULL is ignored. */
void straight_faces_free(straight_faces *faces);

/* The text of a DXF file, with its origin at the image's bottom left. Its units are millimetres, or pixels if both
 * resolutions are 0. It connects the segments first, within the limit of straight_connect. */
straight_status straight_to_dxf(const straight_segments *segments, int32_t image_height, double dpi_x, double dpi_y,
                                straight_text **text);

/* As straight_to_dxf, with a callback that can cancel. progress may be NULL. */
straight_status straight_to_dxf_with_progress(const straight_segments *segments, int32_t image_height, double dpi_x,
                                              double dpi_y, straight_progress progress, void *user_data,
                                              straight_text **text);

/* NULL is ignored. */
void straight_text_free(straight_text *text);

/* Traces a drawing into centre lines, arcs, circles and the outlines of filled areas. The mode is always strokes.
 * The resolutions are both 0 if unknown. mask, options and progress may be NULL. */
straight_status straight_vectorize(const straight_image *image, const straight_image *mask,
                                   const straight_options *options, double dpi_x, double dpi_y,
                                   straight_progress progress, void *user_data, straight_drawing **drawing);

/* The text of a DXF file, in millimetres or else in pixels. The drawing may be a struct of your own, whose segments are
 * not read. progress may be NULL. */
straight_status straight_drawing_to_dxf(const straight_drawing *drawing, straight_progress progress, void *user_data,
                                        straight_text **text);

/* As straight_drawing_to_dxf, for an SVG file. */
straight_status straight_drawing_to_svg(const straight_drawing *drawing, straight_progress progress, void *user_data,
                                        straight_text **text);

/* NULL is ignored. */
void straight_drawing_free(straight_drawing *drawing);

#ifdef STRAIGHT_HOSTED
/* Only in the managed-hosted build, where any other call aborts if .NET is missing.
 * Call it first; it returns 0 if the runtime has started. */
int try_preload_runtime(void);
#endif

static inline straight_image straight_image_view(const void *pixels, int32_t width, int32_t height,
                                                 int32_t format, int64_t stride)
{
    straight_image image = {sizeof(straight_image), pixels, stride, width, height, format, 0};
    return image;
}

/* A borrowed view of your own lines, each of which starts with the floats x1, y1, x2 and y2. What follows those is
 * never read. The view is not to be freed. descriptors may be NULL, or those that you stored with the lines. */
static inline straight_segments straight_ends_view(const void *lines, size_t count, size_t element_size,
                                                   const uint8_t *descriptors)
{
    straight_segments view = {
        sizeof(straight_segments), count, element_size, lines, descriptors, NULL, NULL, STRAIGHT_ELEMENT_ENDS, NULL};
    return view;
}

/* As straight_ends_view, for an array of segments, whose scores, widths, fills and bends are read too. */
static inline straight_segments straight_segments_view(const straight_segment *segments, size_t count,
                                                       const uint8_t *descriptors)
{
    straight_segments view = straight_ends_view(segments, count, sizeof(straight_segment), descriptors);
    view.element_type = STRAIGHT_ELEMENT_SEGMENT;
    return view;
}

/* For programs of 0.3 and 0.4; prefer the two views above, which declare what they hold. This one is read as
 * straight_ends_view, unless its elements have 32 bytes and each has a fill above 0 and up to 1. They are then taken
 * for segments, except that of one with an impossible score, width or bend, only the ends are read. */
static inline straight_segments straight_lines_view(const void *lines, size_t count, size_t element_size,
                                                    const uint8_t *descriptors)
{
    straight_segments view = straight_ends_view(lines, count, element_size, descriptors);
    view.element_type = STRAIGHT_ELEMENT_UNDECLARED;
    return view;
}

static inline const straight_segment *straight_segment_at(const straight_segments *segments, size_t index)
{
    return (const straight_segment *)(const void *)((const char *)segments->data + index * segments->element_size);
}

#ifdef __cplusplus
}
#endif

#endif
