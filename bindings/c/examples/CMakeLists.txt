cmake_minimum_required(VERSION 3.16)
project(StraightExamples C CXX)

find_package(Straight REQUIRED)

add_executable(detect_pgm detect_pgm.c)
target_link_libraries(detect_pgm PRIVATE Straight::straight)

add_executable(track_frames track_frames.c)
target_link_libraries(track_frames PRIVATE Straight::straight)

find_path(OPENCV_HEADERS opencv2/core.hpp PATH_SUFFIXES opencv4)
find_library(OPENCV_CORE opencv_core)
if(OPENCV_HEADERS AND OPENCV_CORE)
  add_executable(opencv_mat opencv_mat.cpp)
  target_compile_features(opencv_mat PRIVATE cxx_std_17)
  target_include_directories(opencv_mat SYSTEM PRIVATE ${OPENCV_HEADERS})
  target_link_libraries(opencv_mat PRIVATE Straight::straight ${OPENCV_CORE})
endif()

find_library(OPENCV_CODECS opencv_imgcodecs)
if(OPENCV_HEADERS AND OPENCV_CODECS)
  add_executable(match_views match_views.cpp)
  target_compile_features(match_views PRIVATE cxx_std_17)
  target_include_directories(match_views SYSTEM PRIVATE ${OPENCV_HEADERS})
  target_link_libraries(match_views PRIVATE Straight::straight ${OPENCV_CODECS} ${OPENCV_CORE})
endif()
