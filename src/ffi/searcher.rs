//! The searcher's handle, its settings and its hits.

use std::ffi::{c_char, c_int, c_void};
use std::mem::offset_of;

use super::boundary::*;
use super::dna::{SPARSIX_STRAND_FORWARD, SPARSIX_STRAND_REVERSE, sparsix_strand};
use super::genome::sparsix_genome;
use super::matcher::{kind_of, sparsix_match_kind};
use super::options::{flow, sparsix_options, with_options};
use super::reader::sparsix_batch;
use super::status::*;
use crate::error::ensure;
use crate::{Error, Genome, Hit, Queries, SearchSettings, Searcher, Strand, Strands};

/// Finds the exact matches of batches of queries in a genome, which it keeps alive. It owns the memory that a search
/// needs. One call at a time may use it, so threads that search on their own take a searcher each.
pub struct sparsix_searcher {
    searcher: Searcher,
    /// What the searcher was made from, to make another when a setting changes.
    genome: Genome,
    settings: SearchSettings,
}

/// The strands of the queries that are searched.
pub type sparsix_strands = i32;
/// Both together, as bwa does: a longer match on either strand hides a match from the SMEMs, and a place on either
/// strand counts against its uniqueness.
pub const SPARSIX_STRANDS_BOTH: sparsix_strands = 0;
/// The query as it is given.
pub const SPARSIX_STRANDS_FORWARD: sparsix_strands = 1;
/// Its reverse complement.
pub const SPARSIX_STRANDS_REVERSE: sparsix_strands = 2;
/// Both, each on its own, as mummer does.
pub const SPARSIX_STRANDS_EACH: sparsix_strands = 3;

/// One place of a stretch of a query in the genome. Both ranges count from 0, along the forward strand.
#[repr(C)]
pub struct sparsix_hit {
    /// The number of the query in its batch.
    pub query: usize,
    /// Where the stretch starts in the query as it was given.
    pub query_start: usize,
    /// Its number of letters.
    pub length: usize,
    /// The number of the genome's sequence.
    pub sequence: usize,
    /// Where the place starts in that sequence.
    pub start: usize,
    /// The number of hits with this stretch, also if fewer are listed. For SMEMs of `SPARSIX_STRANDS_BOTH` these are
    /// its places on both strands; otherwise those on this strand. For MEMs, a place that extends to a longer match
    /// is not counted.
    pub count: usize,
    /// Whether the sequence holds the stretch itself, or its reverse complement.
    pub strand: sparsix_strand,
}

// Callers read the library's own arrays of hits.
const _: () = assert!(
    size_of::<sparsix_hit>() == size_of::<Hit>()
        && offset_of!(sparsix_hit, query) == offset_of!(Hit, query)
        && offset_of!(sparsix_hit, query_start) == offset_of!(Hit, query_start)
        && offset_of!(sparsix_hit, length) == offset_of!(Hit, length)
        && offset_of!(sparsix_hit, sequence) == offset_of!(Hit, sequence)
        && offset_of!(sparsix_hit, start) == offset_of!(Hit, start)
        && offset_of!(sparsix_hit, count) == offset_of!(Hit, count)
        && offset_of!(sparsix_hit, strand) == offset_of!(Hit, strand)
        && SPARSIX_STRAND_FORWARD == Strand::Forward as sparsix_strand
        && SPARSIX_STRAND_REVERSE == Strand::Reverse as sparsix_strand
);

/// Gets the next `count` hits, at least one, which are valid until it returns. Returns 0 to go on.
pub type sparsix_hits_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, hits: *const sparsix_hit, count: usize) -> c_int>;

/// Queries whose letters lie end to end. The bounds ascend, and lie within the letters.
struct Joined<'j> {
    letters: &'j [u8],
    bounds: &'j [usize],
}

impl Queries for Joined<'_> {
    fn query_count(&self) -> usize {
        self.bounds.len().saturating_sub(1)
    }

    fn query(&self, index: usize) -> &[u8] {
        &self.letters[self.bounds[index]..self.bounds[index + 1]]
    }
}

/// Changes a setting of the handle at `searcher`, which is NULL or live. On a failure nothing changes.
unsafe fn change(
    searcher: *mut sparsix_searcher,
    new: impl FnOnce(SearchSettings) -> Outcome<SearchSettings>,
) -> sparsix_status {
    guard(|| {
        // SAFETY: by this function's contract.
        let handle = unsafe { handle_mut(searcher) }?;
        let settings = new(handle.settings)?;
        handle.searcher = Searcher::new(&handle.genome, settings)?;
        handle.settings = settings;
        Ok(())
    })
}

/// The pointers must follow the pointer rules.
unsafe fn find(
    searcher: &mut sparsix_searcher,
    queries: &dyn Queries,
    options: *const sparsix_options,
    callback: sparsix_hits_callback,
    context: *mut c_void,
) -> Outcome<()> {
    let callback = callback.ok_or(Failure(SPARSIX_ERROR_NULL_INPUT))?;
    // SAFETY: by this function's contract. The two types of hits have one layout.
    unsafe {
        let report = |hits: &[Hit]| flow(callback(context, hits.as_ptr().cast(), hits.len()));
        with_options(options, |options| searcher.searcher.find(queries, options, report))
    }
}

/// Makes a searcher for matches of this `kind`: on both strands together, of the genome's least length, and with
/// every place. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_searcher_new(
    genome: *const sparsix_genome,
    kind: sparsix_match_kind,
    out: *mut *mut sparsix_searcher,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let genome = handle(genome)?.0.clone();
            let settings = SearchSettings::new().kind(kind_of(kind)?);
            Ok(sparsix_searcher { searcher: Searcher::new(&genome, settings)?, genome, settings })
        })
    }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_searcher_free(searcher: *mut sparsix_searcher) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(searcher) }
}

/// Sets the strands to search.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_searcher_set_strands(
    searcher: *mut sparsix_searcher,
    strands: sparsix_strands,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        change(searcher, |settings| match strands {
            SPARSIX_STRANDS_BOTH => Ok(settings.strands(Strands::Both)),
            SPARSIX_STRANDS_FORWARD => Ok(settings.strands(Strands::Forward)),
            SPARSIX_STRANDS_REVERSE => Ok(settings.strands(Strands::Reverse)),
            SPARSIX_STRANDS_EACH => Ok(settings.strands(Strands::Each)),
            _ => Err(Failure(SPARSIX_ERROR_CHOICE)),
        })
    }
}

/// Sets the least length of a hit: 0 for the genome's, or a greater one. A lesser gives `SPARSIX_ERROR_BELOW_INDEX`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_searcher_set_min_length(
    searcher: *mut sparsix_searcher,
    min_length: usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { change(searcher, |settings| Ok(settings.min_length(min_length))) }
}

/// Sets the most places to list for one stretch of a query, or 0 for all. A hit's `count` still counts them all. Those
/// on the forward strand are taken first. Beyond that the choice is the library's, and is the same for any threads
/// and batches.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_searcher_set_max_places(
    searcher: *mut sparsix_searcher,
    max_places: usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { change(searcher, |settings| Ok(settings.max_places(max_places))) }
}

/// Calls `callback` with the hits of all records of `batch`, in arrays of bounded size. Stopping it is no error. It
/// must not use the searcher, or change the batch. The hits of one query can span several arrays.
///
/// Hits come by query; then those on the forward strand before those on the reverse one; then by their start along
/// that strand of the query; and then by sequence and start. They are the same for any `options`, which give the
/// threads and the progress callback of this call. Memory does not grow with the number of hits.
///
/// Queries are letters, never codes. A byte that is no letter of the genome's alphabet gives `SPARSIX_ERROR_LETTER`,
/// before any hit. An index that was opened without verification can give `SPARSIX_ERROR_DAMAGED`, but never a hit out
/// of bounds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_searcher_find(
    searcher: *mut sparsix_searcher,
    batch: *const sparsix_batch,
    options: *const sparsix_options,
    callback: sparsix_hits_callback,
    context: *mut c_void,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { guard(|| find(handle_mut(searcher)?, &handle(batch)?.0, options, callback, context)) }
}

/// Like `sparsix_searcher_find`, for `count` queries that lie end to end. Query k has the `letters` from `bounds[k]` up
/// to `bounds[k + 1]`. Bounds that descend give `SPARSIX_ERROR_RECORD_ORDER`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_searcher_find_letters(
    searcher: *mut sparsix_searcher,
    letters: *const c_char,
    bounds: *const usize,
    count: usize,
    options: *const sparsix_options,
    callback: sparsix_hits_callback,
    context: *mut c_void,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let searcher = handle_mut(searcher)?;
            let bounds = input(bounds, if count == 0 { 0 } else { count.saturating_add(1) })?;
            ensure(bounds.is_sorted(), Error::RecordOrder)?;
            let letters = input(letters.cast(), bounds.last().copied().unwrap_or(0))?;
            find(searcher, &Joined { letters, bounds }, options, callback, context)
        })
    }
}
