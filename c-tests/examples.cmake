# A script that runs the example programs DEMO, MINIMAL and SAMPLE, and checks what they print.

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
expect(0 "at 16 and 0: .* share 48 .* finds 48 to the right, 0 to the left.*: 3, with 3 at" "${DEMO}" periodic.txt)
expect(0 "n = 1 .*1 suffixes.*need a text" "${DEMO}" tiny.txt)
expect(0 "n = 0 .*0 suffixes.*need a text" "${DEMO}" empty.txt)
expect(1 "^sparsix-demo: missing.txt: " "${DEMO}" missing.txt)
expect(2 "^usage: " "${DEMO}" tiny.txt empty.txt periodic.txt)

# The demo finds the changes that the sample was made with.
expect(0 "with 2076 substitutions" "${SAMPLE}")
expect(0 "2,076 substitutions.*inverted  chromosome:800,001-1,100,000.*4,000 bases deleted.*1,500 bases inserted"
       "${DEMO}" reference.fa relative.fa)
expect(0 "lie 0 substitutions.*line up: 2\n.*deletions in the query: 0\n" "${DEMO}" reference.fa reference.fa)

# The second sequence is the reverse complement of 30 bases of the first, which makes 2 * 6 of 16 + 6 reads repeated.
file(WRITE repeat.fa ">a x\r\nTTTTTGATTACAGGCTTAACGTCC\r\nATGACGTAGCATTTTT\r\n>b\ntgctacgtcatggacgttaagcctgtaatc")
expect(0 "70 bases in 2 .*has 30 bases\n  \\+  a:6-35\n  -  b:1-30\n.* 25 bases:  45.45%\n$" "${DEMO}" repeat.fa)
expect(0 "more: 0\n.*line up: 0\n" "${DEMO}" reference.fa repeat.fa)

# One file that is no genome is read as bytes. In a comparison it is refused.
file(WRITE protein.fa ">p\nMKVLWQEFHIPRSDENMKVLAGTCWQEFHIPRSDEN\n")
file(WRITE quoted.txt "> A quotation,\nand 1 more line.\n")
file(WRITE header.fa ">")
foreach(file protein.fa quoted.txt header.fa tiny.txt)
  expect(0 "is read as bytes.*Sparse suffix tree" "${DEMO}" ${file})
  expect(1 "^sparsix-demo: ${file}: " "${DEMO}" repeat.fa ${file})
endforeach()
