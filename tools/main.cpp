// sparsix-mems: the exact matches between a reference and queries. docs/mems.md is its manual.
//
// Bytes go from `file` through `decompress` and `unicode` to the `reader`. It fills the `reference`, and then
// the batches of `query`. The `pipeline` hands each batch to `search`, whose matches go to `format` and
// `raster`.

#include <exception>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <utility>

#include "arguments.hpp"
#include "console.hpp"
#include "file.hpp"
#include "foreign.hpp"
#include "index.hpp"
#include "pipeline.hpp"
#include "plot.hpp"
#include "query.hpp"
#include "replace.hpp"
#include "search.hpp"

namespace {

/// A wrong path fails here, before any long work.
void check_paths(const Arguments &arguments) {
    require_readable(arguments.reference);
    for (const std::string &path : arguments.queries) require_readable(path);
    if (arguments.index_path) require_replaceable(*arguments.index_path);
    if (arguments.plot_path) require_replaceable(*arguments.plot_path);
}

const char *flags_for(unsigned alphabets) {
    if (alphabets & bit_of(Alphabet::letters)) return "with --mummer and without -n";
    if (!(alphabets & bit_of(Alphabet::nucleotides))) return "with --mummer -n";
    return alphabets & bit_of(Alphabet::acgt) ? "without --mummer, or with --mummer -n" : "without --mummer";
}

Index open_saved_index(const InputFile &file, const std::string &name, const Arguments &arguments) {
    set_activity("checking the index");
    Index index = load_index(file.map(), name, arguments.verify);
    if (!(index.reference.alphabets & bit_of(arguments.alphabet))) {
        throw std::runtime_error(name +
                                 ": the index was saved with other rules for which letters match; use it " +
                                 flags_for(index.reference.alphabets) + ", or save another");
    }
    const std::size_t least = index.matcher.min_length();
    const std::size_t wanted = arguments.min_length.value_or(least);
    if (arguments.index_path && wanted != least) {
        index.matcher = build_matcher(index.reference, wanted, arguments.threads);
    } else if (wanted < least) {
        const std::string flag = "-l " + std::to_string(wanted);
        throw std::runtime_error(name + ": the index serves lengths from " + std::to_string(least) +
                                 " up, not " + flag + "; save another with " + flag + " --save-index");
    }
    return index;
}

Index open_reference(const Arguments &arguments) {
    auto file = std::make_unique<InputFile>(arguments.reference);
    const std::string name = display_name(arguments.reference);
    if (file->starts_with(index_magic)) return open_saved_index(*file, name, arguments);
    Reference reference = read_reference(std::move(file), name, arguments.alphabet);
    sparsix::Matcher matcher =
        build_matcher(reference, arguments.min_length.value_or(default_min_length), arguments.threads);
    return {std::move(reference), std::move(matcher)};
}

Plot empty_plot(const Arguments &arguments, const Reference &reference) {
    const auto title = [](const std::string &path) { return display_name(path.substr(path.rfind('/') + 1)); };
    const std::size_t others = arguments.queries.size() - 1;
    Plot plot{
        Axis(title(arguments.reference)),
        Axis(title(arguments.queries[0]) + (others > 0 ? " and " + std::to_string(others) + " more" : "")),
        Raster(reference.records.total_length())};
    plot.reference.append(reference.records);
    return plot;
}

/// A saved matcher for shorter matches finds those too, and they are dropped. Once the queries have this
/// share of the reference's length, that can cost more than building the right matcher.
constexpr std::size_t reference_letters_for_each_query_letter = 16;

void match_queries(const Arguments &arguments, const Index &index, Queries &queries) {
    const Reference &reference = index.reference;
    const std::size_t min_length = arguments.min_length.value_or(index.matcher.min_length());
    std::optional<sparsix::Matcher> rebuilt;
    std::optional<Plot> plot;
    if (arguments.plot_path) plot = empty_plot(arguments, reference);
    const Search search{arguments, reference, Format(arguments, reference), min_length,
                        plot ? &plot->raster : nullptr};

    set_activity("reading the queries");
    run_in_order(arguments.threads, [&]() -> Job {
        const auto batch = std::make_shared<Batch>(queries.next_batch());
        if (batch->records.size() == 0) return {};
        if (plot) plot->queries.append(batch->records);
        const std::size_t query_length = batch->offset + batch->letters.size();
        if (!rebuilt && index.matcher.min_length() < min_length &&
            query_length > reference.records.total_length() / reference_letters_for_each_query_letter) {
            rebuilt = build_matcher(reference, min_length, arguments.threads);
        }
        const sparsix::Matcher *matcher = rebuilt ? &*rebuilt : &index.matcher;
        const auto run = [&search, matcher, batch](const AwaitTurn &await_turn) {
            search_batch(search, *matcher, *batch, await_turn);
        };
        return {run, is_large(*batch)};
    });
    if (plot) replace_file(*arguments.plot_path, {to_svg(*plot)});
}

void run(const Arguments &arguments) {
    if (arguments.wants_help) return write_out(std::string(usage) + help);
    if (arguments.wants_version) return write_out(std::string("sparsix-mems ") + sparsix::version() + "\n");
    check_paths(arguments);
    const ProgressLine progress;
    Queries queries(arguments.queries, arguments.alphabet);
    if (arguments.threads > 1) queries.read_ahead();
    const Index index = open_reference(arguments);
    if (arguments.index_path) {
        set_activity("saving the index");
        save_index(index, *arguments.index_path);
    }
    if (!arguments.queries.empty()) match_queries(arguments, index, queries);
}

}  // namespace

int main(int argc, char **argv) {
    try {
        run(parse_arguments({argv, argv + argc}));
        return 0;
    } catch (const UsageError &error) {
        report(error.what() + ("\n" + std::string(usage)) + "Run sparsix-mems --help for the options.");
        return 2;
    } catch (const std::bad_alloc &) {
        report("out of memory");
    } catch (const std::exception &error) {
        report(error.what());
    }
    return 1;
}
