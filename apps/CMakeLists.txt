add_library(relpoly_cli OBJECT)
relpoly_sources(relpoly_cli relpoly)
target_include_directories(relpoly_cli PUBLIC relpoly)
target_compile_definitions(relpoly_cli PUBLIC RELPOLY_VERSION="${PROJECT_VERSION}")
target_link_libraries(relpoly_cli PUBLIC relpoly_internal)

add_executable(relpoly_program main.cpp)
set_target_properties(relpoly_program PROPERTIES OUTPUT_NAME relpoly RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(relpoly_program PRIVATE relpoly_cli)
add_custom_target(programs DEPENDS relpoly_program)

add_executable(write_manual)
relpoly_sources(write_manual manual)
target_link_libraries(write_manual PRIVATE relpoly_cli)
add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/relpoly.1 ${PROJECT_BINARY_DIR}/relpoly.bash
  ${PROJECT_BINARY_DIR}/relpoly.zsh ${PROJECT_BINARY_DIR}/relpoly.fish
  COMMAND write_manual DEPENDS write_manual WORKING_DIRECTORY ${PROJECT_BINARY_DIR})
add_custom_target(manual ALL DEPENDS ${PROJECT_BINARY_DIR}/relpoly.1)
add_dependencies(programs manual)

set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_CXX_FOUND AND NOT RELPOLY_SANITIZE) # the sanitizers would report on MPI's own code
  add_executable(relpoly-mpi)
  relpoly_sources(relpoly-mpi mpi)
  set_target_properties(relpoly-mpi PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(relpoly-mpi PRIVATE relpoly_cli MPI::MPI_CXX)
  add_dependencies(programs relpoly-mpi)
endif()

# The two tools of the benchmark.
add_executable(sweep benchmark/sweep.cpp)
add_executable(loops benchmark/loops_simd.cpp)
foreach(tool sweep loops)
  set_target_properties(${tool} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR} UNITY_BUILD OFF)
  target_include_directories(${tool} PRIVATE .)
  target_link_libraries(${tool} PRIVATE relpoly_internal)
endforeach()
