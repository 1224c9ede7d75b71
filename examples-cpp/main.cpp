// sparsix-mems: the maximal exact matches between two FASTA files, in mummer's format.

#include <cstdio>
#include <exception>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "arguments.hpp"
#include "finder.hpp"
#include "pipeline.hpp"
#include "query.hpp"
#include "reference.hpp"

namespace {

void print_matches(const Arguments &arguments) {
    // The query is opened first, so that a wrong path fails at once. It is read after the build's peak.
    Query query(arguments.query, arguments.both_strands, arguments.min_length);
    const Reference reference(arguments.reference);
    const Finder finder(reference.bases(), arguments.min_length, arguments.threads);

    run_in_order(arguments.threads, [&]() -> Job {
        std::vector<Piece> batch = query.next_batch();
        if (batch.empty()) return nullptr;
        return [&, batch = std::move(batch)](Output &output) {
            for (const auto &[strand, begin, end] : batch) {
                if (begin == 0) output.text += "> " + strand->name + (strand->reverse ? " Reverse\n" : "\n");
                finder.find(strand->bases, begin, end, [&](const sparsix::Mem &mem) {
                    reference.print(mem, output.text);
                    output.flush_if_full();
                });
            }
        };
    });
}

}  // namespace

int main(int argc, char **argv) {
    try {
        const Arguments arguments = parse_arguments(argc, argv);
        if (arguments.wants_help) {
            write_out(std::string(usage) + help);
        } else {
            print_matches(arguments);
        }
        return 0;
    } catch (const UsageError &error) {
        std::fprintf(stderr, "sparsix-mems: %s\n%s", error.what(), usage);
        return 2;
    } catch (const std::bad_alloc &) {
        std::fputs("sparsix-mems: out of memory\n", stderr);
    } catch (const std::exception &error) {
        std::fprintf(stderr, "sparsix-mems: %s\n", error.what());
    }
    return 1;
}
