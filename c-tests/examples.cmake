# A script that runs the example programs DEMO and MINIMAL, and checks what they print.

cmake_minimum_required(VERSION 3.21...4.0)

# Further arguments are the command.
function(expect status pattern)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE found OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(NOT found STREQUAL status OR NOT output MATCHES "${pattern}" OR output MATCHES "\r")
    message(SEND_ERROR "${ARGN}: expected status ${status} and \"${pattern}\", but got ${found} and:\n${output}")
  endif()
endfunction()

expect(0 "share 5 symbols; 2 words" "${MINIMAL}")

string(REPEAT "0123456789abcdef" 4 periodic)
file(WRITE periodic.txt "${periodic}")
file(WRITE tiny.txt "a")
file(WRITE empty.txt "")
expect(0 "n = 20000000 .*after recompress.*1250000 suffixes.*Occurrences of \"[ACGT]+\": [1-9]" "${DEMO}")
expect(0 "at 16 and 0: .* share 48 .* finds 48 to the right, 0 to the left.*: 3, with 3 at" "${DEMO}" periodic.txt)
expect(0 "n = 1 .*1 suffixes.*need a text" "${DEMO}" tiny.txt)
expect(0 "n = 0 .*0 suffixes.*need a text" "${DEMO}" empty.txt)
expect(1 "^sparsix-demo: missing.txt: " "${DEMO}" missing.txt)
expect(2 "^usage: " "${DEMO}" tiny.txt empty.txt)
