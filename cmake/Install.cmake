# What `cmake --install` gives, in three components, each of which CPack makes a Debian package.
include(CMakePackageConfigHelpers)

install(TARGETS relpoly_program COMPONENT program)
install(FILES ${PROJECT_BINARY_DIR}/relpoly.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 COMPONENT program)
install(FILES ${PROJECT_BINARY_DIR}/relpoly.bash RENAME relpoly
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions COMPONENT program)
install(FILES ${PROJECT_BINARY_DIR}/relpoly.zsh RENAME _relpoly
  DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions COMPONENT program)
install(FILES ${PROJECT_BINARY_DIR}/relpoly.zsh RENAME _relpoly # where Debian's zsh looks, below /usr
  DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/vendor-completions COMPONENT program)
install(FILES ${PROJECT_BINARY_DIR}/relpoly.fish
  DESTINATION ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d COMPONENT program)
install(FILES README.md CITATION.cff TYPE DOC COMPONENT program)
install(FILES LICENSE RENAME copyright TYPE DOC COMPONENT program)
install(DIRECTORY docs examples TYPE DOC COMPONENT program)
if(TARGET relpoly-mpi)
  install(TARGETS relpoly-mpi COMPONENT mpi)
endif()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/relpoly)
install(TARGETS relpoly EXPORT relpoly-targets COMPONENT library)
install(DIRECTORY lib/include/relpoly TYPE INCLUDE COMPONENT library)
install(EXPORT relpoly-targets NAMESPACE relpoly:: DESTINATION ${package_dir} COMPONENT library)
write_basic_package_version_file(relpoly-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/relpoly-config.cmake cmake/FindFLINT.cmake cmake/FindUtf8proc.cmake
  ${PROJECT_BINARY_DIR}/relpoly-config-version.cmake DESTINATION ${package_dir} COMPONENT library)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The relpoly authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SECTION math)

set(CPACK_DEBIAN_PROGRAM_PACKAGE_NAME relpoly)
set(CPACK_DEBIAN_PROGRAM_DESCRIPTION
  "The program computes reliability polynomials and improved Bonferroni bounds,\nand checks published coefficients.")

set(CPACK_DEBIAN_MPI_PACKAGE_NAME relpoly-mpi)
set(CPACK_DEBIAN_MPI_PACKAGE_RECOMMENDS "relpoly, openmpi-bin")
set(CPACK_DEBIAN_MPI_DESCRIPTION "This program spreads one job over the ranks of an MPI cluster.")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME librelpoly-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "The static C++ library, its headers and its CMake package.")
set(CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS
  "libflint-dev, libgmp-dev, libmpfr-dev, libfmt-dev, libpugixml-dev, libarchive-dev, libutf8proc-dev, libhwy-dev")
if(ARB_LIBRARY)
  string(APPEND CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS ", libflint-arb-dev")
endif()
include(CPack)
