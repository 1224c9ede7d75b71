# The types and constants of sparsix.h. The constants have the same names, without `SPARSIX_`.

struct sparsix_text end
struct sparsix_dna end
struct sparsix_dna_builder end
struct sparsix_options end
struct sparsix_partition end
struct sparsix_lce end
struct sparsix_selection end
struct sparsix_sst end
struct sparsix_matcher end
struct sparsix_batch end
struct sparsix_reader end
struct sparsix_file_error end
struct sparsix_genome end
struct sparsix_searcher end

struct sparsix_hit
    query::Csize_t
    query_start::Csize_t
    length::Csize_t
    sequence::Csize_t
    start::Csize_t
    count::Csize_t
    strand::Int32
end

const DEFAULT_TAU = 3072
const DEFAULT_MIN_LENGTH = 20
const DNA_NO_BASE = 4

const OK = Int32(0)
const ERROR_NULL_HANDLE = Int32(1)
const ERROR_NULL_OUTPUT = Int32(2)
const ERROR_NULL_INPUT = Int32(3)
const ERROR_OVERLAP = Int32(4)
const ERROR_CHOICE = Int32(5)
const ERROR_INTERNAL = Int32(6)
const ERROR_SYMBOL_SIZE = Int32(7)
const ERROR_MISALIGNED = Int32(8)
const ERROR_TAU = Int32(9)
const ERROR_LENGTH_OVERFLOW = Int32(10)
const ERROR_POSITION = Int32(11)
const ERROR_RANGE = Int32(12)
const ERROR_NODE = Int32(13)
const ERROR_OUT_OF_MEMORY = Int32(14)
const ERROR_CANCELLED = Int32(15)
const ERROR_NOT_INDEXED = Int32(16)
const ERROR_NOT_A_LEAF = Int32(17)
const ERROR_STEP = Int32(18)
const ERROR_NOT_STRIDED = Int32(19)
const ERROR_TOO_SHORT = Int32(20)
const ERROR_BUDGET = Int32(21)
const ERROR_BUFFER_TOO_SMALL = Int32(22)
const ERROR_PARTIAL_SYMBOL = Int32(23)
const ERROR_NOT_FOUND = Int32(24)
const ERROR_PERMISSION = Int32(25)
const ERROR_NOT_A_FILE = Int32(26)
const ERROR_DISK_FULL = Int32(27)
const ERROR_IO = Int32(28)
const ERROR_NOT_OUR_FORMAT = Int32(29)
const ERROR_NEWER_VERSION = Int32(30)
const ERROR_WRONG_KIND = Int32(31)
const ERROR_TRUNCATED = Int32(32)
const ERROR_DAMAGED = Int32(33)
const ERROR_TEXT_MISMATCH = Int32(34)
const ERROR_SYMBOL_BITS = Int32(35)
const ERROR_RECORD_ORDER = Int32(36)
const ERROR_RECORD_OVERLAP = Int32(37)
const ERROR_NO_RECORD = Int32(38)
const ERROR_LETTER = Int32(39)
const ERROR_NOT_PACKED = Int32(40)
const ERROR_WORD_SIZE = Int32(41)
const ERROR_WORD_TOO_NARROW = Int32(42)
const ERROR_FLAGS = Int32(43)
const ERROR_MIN_LENGTH = Int32(44)
const ERROR_SYNTAX = Int32(45)
const ERROR_FOREIGN_FORMAT = Int32(46)
const ERROR_BELOW_INDEX = Int32(47)
const ERROR_OTHER_ALPHABET = Int32(48)
const ERROR_UNSUPPORTED_TEXT = Int32(49)

const STAGE_SORT = Int32(0)
const STAGE_REFINE = Int32(1)
const STAGE_FILTER = Int32(2)
const STAGE_RECOMPRESS = Int32(3)
const STAGE_RANK = Int32(4)
const STAGE_RESOLVE = Int32(5)
const STAGE_SEARCH = Int32(6)
const STAGE_READ = Int32(7)

const MATCH_MAXIMAL = Int32(0)
const MATCH_SUPER_MAXIMAL = Int32(1)
const MATCH_UNIQUE_IN_TEXT = Int32(2)
const MATCH_UNIQUE = Int32(3)

const REPEATS_ALL_COPIES = Int32(0)
const REPEATS_KEEP_FIRST = Int32(1)
const REPEATS_AGAINST = Int32(2)

const SIMD_BEST = Int32(0)
const SIMD_PORTABLE = Int32(1)
const SIMD_AVX2 = Int32(2)

const LOW_BITS_FIRST = Int32(0)
const HIGH_BITS_FIRST = Int32(1)

const STRAND_FORWARD = Int32(0)
const STRAND_REVERSE = Int32(1)

const ALPHABET_NUCLEOTIDES = Int32(0)
const ALPHABET_ACGT = Int32(1)
const ALPHABET_LETTERS = Int32(2)

const STRANDS_BOTH = Int32(0)
const STRANDS_FORWARD = Int32(1)
const STRANDS_REVERSE = Int32(2)
const STRANDS_EACH = Int32(3)

const SORT_LCPS = 1
const SORT_END_LAST = 2

const NO_NODE = typemax(Csize_t)

const BOUND_WORST_CASE = Int32(0)
const BOUND_TYPICAL = Int32(1)
