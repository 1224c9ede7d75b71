#include "arguments.hpp"

#include <algorithm>
#include <charconv>
#include <map>
#include <set>
#include <thread>

#include "file.hpp"

const char usage[] =
    "usage: sparsix-mems [OPTION...] REFERENCE QUERY...\n"
    "       sparsix-mems [OPTION...] --save-index INDEX REFERENCE [QUERY...]\n";

const char help[] = R"(
Prints the exact matches between a reference and queries. Files are FASTA or
FASTQ, plain or compressed, and - is standard input. REFERENCE can also be a
saved index.

Matches:
  -maxmatch          all maximal exact matches (the default)
  -mumreference      those that occur once in the reference; also -mumcand
  -mum               those that also occur once in the query record
  -smem              those inside no longer match of the query record
  -l MIN             the least length (default 20, or that of the index)
  -b                 match both strands of the query
  -r                 match only its reverse complement
  -n                 only A, C, G and T match (the default)

Output:
  -c                 count reverse matches' positions along the forward strand
  -F                 name the reference record in each line (the default)
  -s                 print the letters of each match
  -L                 print the length of each query record
  --paf              print PAF instead of mummer's columns
  --plot FILE        also draw a dot plot, as SVG

Other:
  --mummer           take mummer's defaults: -mumreference, and neither -n nor
                     -F. Calling the program through a link named mummer does
                     the same.
  --save-index FILE  save the reference with its index, for MIN and above
  --no-verify        skip the checksums of a saved index's bases and matcher
  -t THREADS         the number of threads, or 0 for all cores (default 1);
                     also -threads and -qthreads
  -k, -skip, -kmer, -suflink, -child NUMBER
                     MUMmer 4's tuning, which is accepted and has no effect
  -h, --help         print this help
  --version          print the version

Examples:
  sparsix-mems -mum -b -c --plot dots.svg a.fa.gz b.fa.gz > a-b.mums
  sparsix-mems --save-index genome.idx genome.fa.gz
  sparsix-mems -smem -b --paf -t 8 genome.idx reads.fq.gz > reads.paf
  sparsix-mems --mummer -maxmatch -l 8 proteins.faa - < peptides.faa
)";

namespace {

constexpr std::size_t most_threads = 256;

const std::map<std::string, sparsix::MatchKind> kinds = {
    {"maxmatch", sparsix::MatchKind::maximal},
    {"smem", sparsix::MatchKind::super_maximal},
    {"mumreference", sparsix::MatchKind::unique_in_text},
    {"mumcand", sparsix::MatchKind::unique_in_text},
    {"mum", sparsix::MatchKind::unique},
};
const std::set<std::string> switches = {"b", "r", "n", "c", "F", "s", "L", "paf", "mummer", "no-verify"};
const std::set<std::string> thread_flags = {"t", "threads", "qthreads"};
const std::set<std::string> tuning_flags = {"k", "skip", "kmer", "suflink", "child"};

bool takes_value(const std::string &name) {
    return name == "l" || name == "plot" || name == "save-index" || thread_flags.count(name) ||
           tuning_flags.count(name);
}

/// An option as it was written. One dash and two mean the same, as in MUMmer 4.
struct Option {
    std::string flag;  // With its dashes.
    std::string name;
    std::optional<std::string> value;
};

/// Splits off a value that is joined to its flag, as in `--plot=FILE` and `-l20`.
Option split_option(const std::string &word) {
    const std::size_t dashes = word[1] == '-' ? 2 : 1;
    const std::size_t equals = std::min(word.find('='), word.size());
    const std::string name = word.substr(dashes, equals - dashes);
    if (takes_value(name)) {
        if (equals == word.size()) return {word, name, std::nullopt};
        return {word.substr(0, equals), name, word.substr(equals + 1)};
    }
    const std::string letter = word.substr(1, 1);
    if (takes_value(letter) && word.find_first_of("0123456789") == 2)
        return {"-" + letter, letter, word.substr(2)};
    return {word, word.substr(dashes), std::nullopt};
}

std::size_t parse_number(const Option &option, std::size_t least) {
    const std::string &text = *option.value;
    std::size_t number = 0;
    const char *end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, number);
    if (error == std::errc::result_out_of_range) throw UsageError(option.flag + " " + text + " is too large");
    if (error != std::errc() || stop != end || number < least) {
        throw UsageError(option.flag + " needs a whole number from " + std::to_string(least) + " up, not '" +
                         text + "'");
    }
    return number;
}

std::string parse_path(const Option &option) {
    if (option.value->empty() || option.value->front() == '-') {
        throw UsageError(option.flag + " needs the name of a file, not '" + *option.value + "'");
    }
    return *option.value;
}

/// Collects the options, and then checks how they go together.
class Parser {
public:
    void take(const Option &option) {
        const std::string &name = option.name;
        if (switches.count(name)) {
            given_.insert(name);
        } else if (kinds.count(name)) {
            if (kind_ && kinds.at(kind_->name) != kinds.at(name)) {
                throw UsageError(kind_->flag + " and " + option.flag + " exclude each other");
            }
            kind_ = option;
        } else if (name == "l") {
            arguments_.min_length = parse_number(option, 1);
        } else if (thread_flags.count(name)) {
            const std::size_t number = parse_number(option, 0);
            threads_[name] = number == 0 ? std::thread::hardware_concurrency() : number;
        } else if (tuning_flags.count(name)) {
            parse_number(option, 0);
        } else if (name == "plot") {
            arguments_.plot_path = parse_path(option);
        } else if (name == "save-index") {
            arguments_.index_path = parse_path(option);
        } else {
            throw UsageError("unknown option " + option.flag);
        }
    }

    Arguments finish(const std::vector<std::string> &files) {
        if (has("b") && has("r")) throw UsageError("-b and -r exclude each other");
        if (has("c") && !has("b") && !has("r")) throw UsageError("-c needs -b or -r");
        if (has("s") && has("paf")) throw UsageError("-s and --paf exclude each other");
        take_files(files);

        arguments_.as_mummer = has("mummer");
        if (has("mummer")) {
            arguments_.alphabet = has("n") ? Alphabet::acgt : Alphabet::letters;
            arguments_.kind = sparsix::MatchKind::unique_in_text;
        }
        if (kind_) arguments_.kind = kinds.at(kind_->name);
        arguments_.forward = !has("r");
        arguments_.reverse = has("b") || has("r");
        for (const auto &[name, threads] : threads_) {
            arguments_.threads = std::max(arguments_.threads, std::min(threads, most_threads));
        }
        arguments_.verify = !has("no-verify");
        arguments_.paf = has("paf");
        arguments_.always_name_reference = has("F") || !has("mummer");
        arguments_.forward_positions = has("c");
        arguments_.show_letters = has("s");
        arguments_.show_query_length = has("L");
        return arguments_;
    }

private:
    bool has(const std::string &name) const { return given_.count(name) > 0; }

    void take_files(const std::vector<std::string> &files) {
        if (files.empty()) throw UsageError("no reference file was given");
        const bool only_saves = arguments_.index_path && !arguments_.plot_path;
        if (files.size() == 1 && !only_saves) throw UsageError("no query file was given");
        if (std::count(files.begin(), files.end(), standard_input) > 1) {
            throw UsageError("standard input can be read only once");
        }
        if (arguments_.index_path && arguments_.index_path == arguments_.plot_path) {
            throw UsageError("the index and the plot need different files");
        }
        arguments_.reference = files.front();
        arguments_.queries.assign(files.begin() + 1, files.end());
    }

    Arguments arguments_;
    std::set<std::string> given_;
    std::optional<Option> kind_;
    std::map<std::string, std::size_t> threads_;
};

}  // namespace

Arguments parse_arguments(const std::vector<std::string> &words) {
    Parser parser;
    const std::string program = words.empty() ? "" : words[0].substr(words[0].rfind('/') + 1);
    if (program == "mummer") parser.take(split_option("--mummer"));

    std::vector<std::string> files;
    bool options_ended = false;
    for (std::size_t at = 1; at < words.size(); ++at) {
        const std::string &word = words[at];
        if (options_ended || word.size() < 2 || word[0] != '-') {
            files.push_back(word);
            continue;
        }
        if (word == "--") {
            options_ended = true;
            continue;
        }
        Option option = split_option(word);
        Arguments request;
        request.wants_help = option.name == "h" || option.name == "help";
        request.wants_version = option.name == "version";
        if (request.wants_help || request.wants_version) return request;
        if (takes_value(option.name) && !option.value) {
            if (++at == words.size()) throw UsageError(option.flag + " needs a value");
            option.value = words[at];
        }
        parser.take(option);
    }
    return parser.finish(files);
}
