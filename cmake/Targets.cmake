string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}") # the inner loops are vectorised by hand
add_compile_definitions(BOOST_NO_CXX98_FUNCTION_BASE) # older Boost derives its hashes from a deprecated class
add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
# The library can go into a shared object, such as Python's module, and lends it no symbols.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
if(RELPOLY_WERROR)
  add_compile_options(-Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized) # both misfire inside GCC 12's own library
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
  add_compile_options(-Wno-psabi) # notes about linking with the code of GCC 9
endif()
if(RELPOLY_SANITIZE)
  add_compile_options(-fsanitize=${RELPOLY_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${RELPOLY_SANITIZE})
endif()

# Adds every source below a folder to a target. In a unity build, each folder is one translation unit.
function(relpoly_sources target folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(${target} PRIVATE ${sources})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH parent)
    file(RELATIVE_PATH group ${PROJECT_SOURCE_DIR} ${parent})
    # These folders are small, and read the same headers.
    string(REGEX REPLACE "engines/(binomial|diagram|expansion|faces|formula|induced|lattice|runs|subsets|twins)$" engines group ${group})
    string(MAKE_C_IDENTIFIER ${group} group)
    if(NOT source MATCHES _simd.cpp$) # Highway includes these again for each instruction set
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    elseif(RELPOLY_SANITIZE MATCHES address) # checks on each inlined temporary would double their build
      set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS
        "-fno-sanitize-address-use-after-scope;-fno-sanitize=null,alignment,pointer-overflow")
    endif()
  endforeach()
endfunction()
