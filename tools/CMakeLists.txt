# sparsix-mems. Each compression library is optional, and the program names a missing one when a file needs it.

find_package(Threads REQUIRED)

# All of the program but the decompressors, so that the tests can also link it without their libraries.
add_library(mems-objects OBJECT
            alphabet.cpp arguments.cpp axis.cpp console.cpp file.cpp foreign.cpp format.cpp index.cpp main.cpp
            names.cpp pipeline.cpp plot.cpp query.cpp raster.cpp reader.cpp reference.cpp replace.cpp search.cpp
            stream.cpp unicode.cpp xml.cpp)
target_compile_features(mems-objects PUBLIC cxx_std_17)
target_link_libraries(mems-objects PUBLIC sparsix::static Threads::Threads)
sparsix_strict(mems-objects)

add_executable(sparsix-mems decompress.cpp)
target_link_libraries(sparsix-mems PRIVATE mems-objects)
sparsix_strict(sparsix-mems)

find_package(ZLIB QUIET)
find_package(BZip2 QUIET)
find_package(LibLZMA QUIET)
# CMake has no module for Zstandard, and not every system installs that library's own.
find_path(ZSTD_INCLUDE_DIR zstd.h)
find_library(ZSTD_LIBRARY zstd)
if(ZSTD_INCLUDE_DIR AND ZSTD_LIBRARY)
  add_library(mems-zstd UNKNOWN IMPORTED)
  set_target_properties(mems-zstd PROPERTIES IMPORTED_LOCATION "${ZSTD_LIBRARY}"
                                             INTERFACE_INCLUDE_DIRECTORIES "${ZSTD_INCLUDE_DIR}")
endif()

set(formats gzip bzip2 xz Zstandard)
set(libraries ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA mems-zstd)
set(macros HAVE_ZLIB HAVE_BZIP2 HAVE_LZMA HAVE_ZSTD)
foreach(format library macro IN ZIP_LISTS formats libraries macros)
  if(TARGET ${library})
    target_link_libraries(sparsix-mems PRIVATE ${library})
    target_compile_definitions(sparsix-mems PRIVATE ${macro})
  else()
    message(STATUS "sparsix: sparsix-mems will not read ${format}, whose library was not found")
  endif()
endforeach()

if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
