# A script that fails unless the compiled tests (OBJECTS, read with NM) refer to every function of HEADER,
# and their sources expect every status.

cmake_minimum_required(VERSION 3.21...4.0)

file(READ "${HEADER}" header)
string(REGEX MATCHALL "sparsix_[a-z0-9_]+\\(" functions "${header}")
string(REGEX MATCHALL "SPARSIX_ERROR_[A-Z_]+" statuses "${header}")
if(NOT functions OR NOT statuses)
  message(FATAL_ERROR "found no functions or statuses in ${HEADER}")
endif()

execute_process(COMMAND "${NM}" -u ${OBJECTS} OUTPUT_VARIABLE called COMMAND_ERROR_IS_FATAL ANY)
list(TRANSFORM functions REPLACE "\\(" "")
foreach(function IN LISTS functions)
  if(NOT called MATCHES "${function}\n")
    message(SEND_ERROR "no C test calls ${function}")
  endif()
endforeach()

file(GLOB sources "${CMAKE_CURRENT_LIST_DIR}/*.c")
execute_process(COMMAND "${CMAKE_COMMAND}" -E cat ${sources} OUTPUT_VARIABLE code COMMAND_ERROR_IS_FATAL ANY)
# Only a bug in the library gives this one.
list(REMOVE_ITEM statuses SPARSIX_ERROR_INTERNAL)
foreach(status IN LISTS statuses)
  if(NOT code MATCHES "${status}[^A-Z_]")
    message(SEND_ERROR "no C test expects ${status}")
  endif()
endforeach()
