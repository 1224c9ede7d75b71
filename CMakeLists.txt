cmake_minimum_required(VERSION 3.21...4.0)

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)
file(STRINGS Cargo.toml version REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(sparsix VERSION ${version} LANGUAGES C
        DESCRIPTION "Partitioning sets, LCE indexes and sparse suffix trees in small space")

include(cmake/libraries.cmake)

# Inside another project, the targets are all that is added.
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/programs.cmake)
  include(cmake/install.cmake)
  include(cmake/package.cmake)
endif()
