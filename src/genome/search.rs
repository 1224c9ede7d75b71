//! The matches of a batch, from the matcher's searches of one strand at a time.
//!
//! The places of a stretch must be counted before the first is listed. MEMs are held for one query position. SMEMs are
//! found twice: once to count their places and to join the strands, and once to list them.

use std::cmp::Reverse;
use std::ops::ControlFlow::{Break, Continue};
use std::ops::Range;

use super::hits::Outlet;
use super::queries::{Coder, Queries};
use super::settings::{SearchSettings, Strands};
use crate::base::{Job, Options, Stage, memory};
use crate::error::{Error, Result};
use crate::matches::{MatchKind, Matcher, Mem};
use crate::text::Strand;

/// One call's work. The queries' letters have been checked.
pub(super) struct Task<'t> {
    pub matcher: &'t Matcher<'static>,
    pub coder: &'t Coder,
    pub queries: &'t dyn Queries,
    /// Its `min_length` is at least the matcher's, and its `max_places` at least 1.
    pub settings: SearchSettings,
}

/// What a searcher keeps from call to call.
#[derive(Default)]
pub(super) struct Scratch {
    symbols: Vec<u8>,
}

enum Stop {
    /// The outlet wants no more, and knows why.
    Asked,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

type Flow<T = ()> = std::result::Result<T, Stop>;

/// An SMEM of one strand.
#[derive(Clone, Copy)]
struct Stretch {
    /// Its first place.
    mem: Mem,
    /// The number of its places on its own strand.
    places: usize,
}

/// A stretch whose first `listed` places are reported with this `count`.
struct Listing {
    mem: Mem,
    count: usize,
    listed: usize,
}

/// The MEMs of one query position, by their places.
#[derive(Default)]
struct Position {
    query: usize,
    /// Neighbouring places with one length are held as one, so a run of one letter takes no room.
    runs: Vec<Run>,
    /// For each length, in ascending order: how many places it has, and how many of them have been listed.
    tallies: Vec<Tally>,
}

struct Run {
    places: Range<usize>,
    length: usize,
}

struct Tally {
    length: usize,
    places: usize,
    listed: usize,
}

impl Position {
    fn push(&mut self, Mem { text, query, length }: Mem) -> Result<()> {
        self.query = query;
        match self.runs.last_mut() {
            Some(run) if run.places.end == text && run.length == length => run.places.end += 1,
            _ => memory::push(&mut self.runs, Run { places: text..text + 1, length })?,
        }
        Ok(())
    }

    /// Calls `visit` with the first `max_places` MEMs of each length and their number, and forgets all.
    fn drain(&mut self, max_places: usize, mut visit: impl FnMut(Mem, usize) -> Flow) -> Flow {
        let Self { query, runs, tallies } = self;
        tallies.clear();
        memory::extend(
            tallies,
            runs.iter().map(|run| Tally { length: run.length, places: run.places.len(), listed: 0 }),
        )?;
        tallies.sort_unstable_by_key(|tally| tally.length);
        tallies.dedup_by(|later, first| {
            let is_same = later.length == first.length;
            first.places += if is_same { later.places } else { 0 };
            is_same
        });
        for Run { places, length } in runs.drain(..) {
            let at = tallies.partition_point(|tally| tally.length < length);
            let tally = &mut tallies[at];
            for text in places.take(max_places - tally.listed) {
                tally.listed += 1;
                visit(Mem { text, query: *query, length }, tally.places)?;
            }
        }
        Ok(())
    }
}

/// Gives the outlet the matches of all queries, in the order of hits.
pub(super) fn search(
    task: &Task,
    scratch: &mut Scratch,
    options: &Options,
    outlet: &mut Outlet,
) -> Result<()> {
    let Task { queries, .. } = task;
    Job::run(options, |job| {
        job.begin(Stage::Search, (0..queries.query_count()).map(|index| queries.query(index).len()).sum())?;
        // The matcher's own reports serve only to cancel.
        let poll = |_, _| if job.tick(0).is_ok() { Continue(()) } else { Break(()) };
        let options = if options.progress.is_some() { options.progress(&poll) } else { *options };
        for index in 0..queries.query_count() {
            match (Query { task, options: &options, index, symbols: &mut scratch.symbols }).search(outlet) {
                Ok(()) => job.tick(queries.query(index).len())?,
                Err(Stop::Asked) => break,
                Err(Stop::Failed(error)) => return Err(error),
            }
        }
        Ok(())
    })
}

/// The search for one query.
struct Query<'q> {
    task: &'q Task<'q>,
    options: &'q Options<'q>,
    index: usize,
    symbols: &'q mut Vec<u8>,
}

fn tell(outlet: &mut Outlet, query: usize, strand: Strand, mem: Mem, count: usize) -> Flow {
    if outlet.push(query, strand, mem, count).is_break() { Err(Stop::Asked) } else { Ok(()) }
}

impl Query<'_> {
    fn search(&mut self, outlet: &mut Outlet) -> Flow {
        let SearchSettings { kind, strands, max_places, .. } = self.task.settings;
        let strands: &[Strand] = match strands {
            Strands::Both if kind != MatchKind::Maximal => return self.search_both(outlet),
            Strands::Both | Strands::Each => &[Strand::Forward, Strand::Reverse],
            Strands::Forward => &[Strand::Forward],
            Strands::Reverse => &[Strand::Reverse],
        };
        let index = self.index;
        strands.iter().try_for_each(|&strand| match kind {
            MatchKind::Maximal => self.list_mems(strand, outlet),
            MatchKind::SuperMaximal => {
                let stretches = self.stretches(strand)?;
                let mut listings = memory::with_capacity(stretches.len())?;
                listings.extend(stretches.iter().map(|&Stretch { mem, places }| Listing {
                    mem,
                    count: places,
                    listed: places.min(max_places),
                }));
                self.list_smems(strand, listings, outlet)
            }
            MatchKind::UniqueInText | MatchKind::Unique => {
                self.find(strand, kind, |mem| tell(outlet, index, strand, mem, 1))
            }
        })
    }

    /// Calls `visit` with the matches of one strand that are long enough.
    fn find(&mut self, strand: Strand, kind: MatchKind, mut visit: impl FnMut(Mem) -> Flow) -> Flow {
        let Task { matcher, coder, queries, settings } = self.task;
        let letters = queries.query(self.index);
        let symbols = memory::scratch(self.symbols, letters.len())?;
        coder.encode(letters, strand, symbols);
        let mut flow = Ok(());
        matcher.find(&*symbols, kind, self.options, |mem| {
            if mem.length >= settings.min_length {
                flow = visit(mem);
            }
            if flow.is_ok() { Continue(()) } else { Break(()) }
        })?;
        flow
    }

    fn list_mems(&mut self, strand: Strand, outlet: &mut Outlet) -> Flow {
        let (index, max_places) = (self.index, self.task.settings.max_places);
        let mut position = Position::default();
        let mut list = |position: &mut Position| {
            position.drain(max_places, |mem, count| tell(outlet, index, strand, mem, count))
        };
        self.find(strand, MatchKind::Maximal, |mem| {
            if mem.query != position.query {
                list(&mut position)?;
            }
            Ok(position.push(mem)?)
        })?;
        list(&mut position)
    }

    /// The SMEMs of one strand. Their starts and their ends ascend together.
    fn stretches(&mut self, strand: Strand) -> Flow<Vec<Stretch>> {
        let mut stretches: Vec<Stretch> = Vec::new();
        self.find(strand, MatchKind::SuperMaximal, |mem| {
            match stretches.last_mut() {
                Some(last) if last.mem.query == mem.query => last.places += 1,
                _ => memory::push(&mut stretches, Stretch { mem, places: 1 })?,
            }
            Ok(())
        })?;
        Ok(stretches)
    }

    fn list_smems(&mut self, strand: Strand, mut listings: Vec<Listing>, outlet: &mut Outlet) -> Flow {
        let index = self.index;
        if listings.iter().all(|listing| listing.listed <= 1) {
            let mut firsts = listings.iter().filter(|listing| listing.listed == 1);
            return firsts.try_for_each(|first| tell(outlet, index, strand, first.mem, first.count));
        }
        let mut rest = listings.iter_mut().peekable();
        self.find(strand, MatchKind::SuperMaximal, |mem| {
            while rest.next_if(|listing| listing.mem.query < mem.query).is_some() {}
            match rest.peek_mut() {
                Some(listing) if listing.mem.query == mem.query && listing.listed > 0 => {
                    listing.listed -= 1;
                    tell(outlet, index, strand, mem, listing.count)
                }
                _ => Ok(()),
            }
        })
    }

    fn search_both(&mut self, outlet: &mut Outlet) -> Flow {
        let SearchSettings { kind, max_places, .. } = self.task.settings;
        let query_length = self.task.queries.query(self.index).len();
        let forward = self.stretches(Strand::Forward)?;
        let reverse = self.stretches(Strand::Reverse)?;
        let repeated =
            if kind == MatchKind::Unique { repeated_in_query(&forward, &reverse)? } else { Vec::new() };
        for (strand, own, opposite) in
            [(Strand::Forward, &forward, &reverse), (Strand::Reverse, &reverse, &forward)]
        {
            let mut listings = Vec::new();
            for &Stretch { mem, places } in own {
                let Some(opposite_places) = places_opposite(mem, opposite, query_length) else { continue };
                let count = places + opposite_places;
                let is_unique =
                    count == 1 && repeated.binary_search(&(mem.text, Reverse(mem.length))).is_err();
                if kind == MatchKind::SuperMaximal || is_unique {
                    let listed_before = if strand == Strand::Reverse { opposite_places } else { 0 };
                    let listed = places.min(max_places.saturating_sub(listed_before));
                    memory::push(&mut listings, Listing { mem, count, listed })?;
                }
            }
            self.list_smems(strand, listings, outlet)?;
        }
        Ok(())
    }
}

/// How many places the stretch of `mem` has on the opposite strand, unless a longer match there covers it.
fn places_opposite(mem: Mem, opposite: &[Stretch], query_length: usize) -> Option<usize> {
    let start = query_length.saturating_sub(mem.query + mem.length);
    // Of those that start no later, the last reaches furthest.
    match opposite[..opposite.partition_point(|other| other.mem.query <= start)].last() {
        Some(other) if other.mem.query + other.mem.length >= start + mem.length => {
            (other.mem.length == mem.length).then_some(other.places)
        }
        _ => Some(0),
    }
}

/// The sorted starts and lengths of the places that are unique in the text, and that another such place covers. Their
/// strings occur again in the query, on one strand or the other.
fn repeated_in_query(forward: &[Stretch], reverse: &[Stretch]) -> Result<Vec<(usize, Reverse<usize>)>> {
    let mut places = memory::with_capacity(forward.len() + reverse.len())?;
    let unique = forward.iter().chain(reverse).filter(|stretch| stretch.places == 1);
    places.extend(unique.map(|Stretch { mem, .. }| (mem.text, Reverse(mem.length))));
    // In this order, a place comes after all that cover it.
    places.sort_unstable();
    let mut covered = 0;
    places.retain(|&(start, Reverse(length))| {
        let is_covered = start + length <= covered;
        covered = covered.max(start + length);
        is_covered
    });
    Ok(places)
}
