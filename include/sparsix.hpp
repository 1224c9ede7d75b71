// sparsix for C++17: a header-only layer over sparsix.h, which states each call's contract and cost.
// SPDX-License-Identifier: MIT OR Apache-2.0
//
// - Text, Partition, Lce, Sst and the other owners hold one handle each. They move but do not copy, and can be
//   destroyed in any order. Many threads can call const members at once. Using an owner after a move throws.
// - A failure throws Error. An exception from a callback ends the call, and is then rethrown.
// - A callback returns true to go on. Those of searches and streams may also return nothing.

#ifndef SPARSIX_HPP
#define SPARSIX_HPP

#include "sparsix/bwt.hpp"
#include "sparsix/dna.hpp"
#include "sparsix/files.hpp"
#include "sparsix/genome.hpp"
#include "sparsix/lce.hpp"
#include "sparsix/matcher.hpp"
#include "sparsix/partition.hpp"
#include "sparsix/repeats.hpp"
#include "sparsix/sort.hpp"
#include "sparsix/text.hpp"
#include "sparsix/tree.hpp"

#undef SPARSIX_STRUCTURE

#endif  // SPARSIX_HPP
