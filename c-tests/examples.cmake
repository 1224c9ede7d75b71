# A script that runs the example programs MINIMAL, REPEATS, STRUCTURES and SAMPLE, and checks what they print.

cmake_minimum_required(VERSION 3.21...4.0)

# Further arguments are the command.
function(expect status pattern)
  execute_process(COMMAND ${ARGN} RESULT_VARIABLE found OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(NOT found STREQUAL status OR NOT output MATCHES "${pattern}" OR output MATCHES "\r")
    message(SEND_ERROR "${ARGN}: expected status ${status} and \"${pattern}\", but got ${found} and:\n${output}")
  endif()
endfunction()

expect(0 "^15 bases match at 11 .* 0 in the read\n16 bases match at 27 .* 16 in the read\n$" "${MINIMAL}")

string(REPEAT "0123456789abcdef" 4 periodic)
file(WRITE periodic.txt "${periodic}")
file(WRITE tiny.txt "a")
file(WRITE empty.txt "")
expect(0 "at 16 and 0: .* LCE is 48.* finds 48 to the right, 0 to the left.*: 3, with 3 at" "${STRUCTURES}" periodic.txt)
expect(0 "n = 1 .*1 suffixes.*need a text" "${STRUCTURES}" tiny.txt)
expect(0 "n = 0 .*0 suffixes.*need a text" "${STRUCTURES}" empty.txt)
foreach(program "${REPEATS}" "${STRUCTURES}")
  expect(1 "^missing.txt: " "${program}" missing.txt)
  expect(2 "^usage: " "${program}")
endforeach()

expect(0 "with 2076 substitutions" "${SAMPLE}")
expect(0 "has 500[0-9] bases\n  \\+  chromosome:(9999|10000)[0-9]-" "${REPEATS}" reference.fa)

# The second sequence is the reverse complement of 30 bases of the first, which makes 2 * 6 of 16 + 6 reads repeated.
file(WRITE repeat.fa ">a x\r\nTTTTTGATTACAGGCTTAACGTCC\r\nATGACGTAGCATTTTT\r\n>b\ntgctacgtcatggacgttaagcctgtaatc")
file(ARCHIVE_CREATE OUTPUT repeat.fa.gz PATHS repeat.fa FORMAT raw COMPRESSION GZip)
foreach(file repeat.fa repeat.fa.gz)
  expect(0 "has 30 bases\n  \\+  a:6-35\n  -  b:1-30\n.* 25 bases:  45.45%\n$" "${REPEATS}" ${file})
endforeach()

# At this status, scripts/demo reads a file as bytes.
file(WRITE protein.fa ">p\nMKVLWQEFHIPRSDENMKVLAGTCWQEFHIPRSDEN\n")
file(WRITE quoted.txt "> A quotation,\nand 1 more line.\n")
file(WRITE header.fa ">")
foreach(file protein.fa quoted.txt header.fa tiny.txt empty.txt)
  expect(3 "^${file}:" "${REPEATS}" ${file})
endforeach()
