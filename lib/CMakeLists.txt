add_library(relpoly STATIC)
add_library(relpoly::relpoly ALIAS relpoly)
relpoly_sources(relpoly src)
target_compile_features(relpoly PUBLIC cxx_std_20)
target_include_directories(relpoly
  PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>
  PRIVATE src)
target_link_libraries(relpoly
  PUBLIC FLINT::FLINT
  PRIVATE ${ICONV_LIBRARY} ${fmt_target} pugixml::pugixml LibArchive::LibArchive Utf8proc::Utf8proc hwy::hwy Threads::Threads
          $<BUILD_INTERFACE:Boost::boost> $<BUILD_INTERFACE:CLI11::CLI11> # these three are headers only
          $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The library with its private headers, for the programs, the Python module and the tests.
add_library(relpoly_internal INTERFACE)
target_include_directories(relpoly_internal INTERFACE src)
target_link_libraries(relpoly_internal INTERFACE relpoly Boost::boost ${fmt_target} hwy::hwy Threads::Threads)
