//! Lines two genomes up: chains their MUMs into blocks, of which no two overlap in either genome.
//!
//! Two anchors are linked only if they are neighbours in both genomes. So no anchor lies in a gap of a block,
//! and once the anchors are disjoint, so are the blocks. A stray match breaks the links around it, which is
//! why light blocks are dropped in rounds, the lightest first.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;

use sparsix::Strand;

/// The most bases between two neighbouring anchors of a block, in either genome.
const MAX_GAP: usize = 10_000;
/// The fewest matching bases that a block keeps, in each round. A block with fewer than the last may be chance,
/// or a piece of a repeat.
const LEAST_WEIGHTS: [usize; 5] = [32, 64, 128, 256, 500];

/// A position on the forward strand of a genome.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub sequence: usize,
    pub start: usize,
}

impl Place {
    pub fn plus(self, offset: usize) -> Self {
        Self { start: self.start + offset, ..self }
    }
}

/// A MUM, or a part of one.
#[derive(Clone, Copy, Debug)]
pub struct Anchor {
    pub query: Place,
    pub reference: Place,
    pub length: usize,
    pub strand: Strand,
}

impl Anchor {
    /// The part at these offsets from its start in the query.
    fn part(self, offsets: Range<usize>) -> Self {
        let reference = self.reference.plus(self.in_other_genome(offsets.clone()).start);
        Self { query: self.query.plus(offsets.start), reference, length: offsets.len(), ..self }
    }

    /// Turns offsets from its start in one genome into those in the other.
    fn in_other_genome(self, offsets: Range<usize>) -> Range<usize> {
        match self.strand {
            Strand::Forward => offsets,
            Strand::Reverse => self.length - offsets.end..self.length - offsets.start,
        }
    }

    /// This anchor and the next of its block, in the order of the reference.
    pub fn along_reference(self, next: Self) -> (Self, Self) {
        if self.strand == Strand::Forward { (self, next) } else { (next, self) }
    }

    /// Whether `next`, which comes next in the query, is near enough to continue the block.
    fn is_near(self, next: Self) -> bool {
        let is_near =
            |place: Place, length, later: Place| place <= later && later <= place.plus(length + MAX_GAP);
        let (low, high) = self.along_reference(next);
        self.strand == next.strand
            && is_near(self.query, self.length, next.query)
            && is_near(low.reference, low.length, high.reference)
    }
}

/// Disjoint anchors in the order of the query, all on one strand of one pair of sequences. It is never empty.
pub type Block = Vec<Anchor>;

pub fn weight(block: &[Anchor]) -> usize {
    block.iter().map(|anchor| anchor.length).sum()
}

/// The blocks, in the order of the query.
pub fn line_up(mut mums: Vec<Anchor>) -> Vec<Block> {
    // A MUM is unique only within its query sequence. Where two sequences hold the same stretch, their MUMs
    // alternate in the reference, so each is first chained on its own.
    mums.sort_unstable_by_key(|mum| mum.query);
    let sequences = mums.chunk_by(|mum, next| mum.query.sequence == next.query.sequence);
    let mut blocks: Vec<_> = sequences.flat_map(|mums| heavy_blocks(mums.to_vec())).collect();

    // What two blocks share goes to the heavier one.
    blocks.sort_by_cached_key(|block| Reverse(weight(block)));
    let (mut in_query, mut in_reference) = (Claims::default(), Claims::default());
    let claim = |mum: Anchor| {
        let mum = mum.part(in_query.longest_free(mum.query, mum.length));
        let anchor = mum.part(mum.in_other_genome(in_reference.longest_free(mum.reference, mum.length)));
        (anchor.length > 0).then(|| {
            in_query.lengths.insert(anchor.query, anchor.length);
            in_reference.lengths.insert(anchor.reference, anchor.length);
            anchor
        })
    };
    let mut anchors: Vec<_> = blocks.into_iter().flatten().filter_map(claim).collect();
    anchors.sort_unstable_by_key(|anchor| anchor.query);
    heavy_blocks(anchors)
}

/// The anchors come in the order of the query. Dropping a block never breaks a link, so all that remain are heavy.
fn heavy_blocks(mut anchors: Vec<Anchor>) -> Vec<Block> {
    for least in LEAST_WEIGHTS {
        anchors = link(&anchors).filter(|block| weight(block) >= least).flatten().copied().collect();
    }
    link(&anchors).map(<[Anchor]>::to_vec).collect()
}

/// Splits the anchors, which come in the order of the query, wherever two are not linked.
fn link(anchors: &[Anchor]) -> impl Iterator<Item = &[Anchor]> {
    let mut places: Vec<_> = anchors.iter().map(|anchor| anchor.reference).collect();
    places.sort_unstable();
    anchors.chunk_by(move |&anchor, &next| {
        let (low, high) = anchor.along_reference(next);
        let following = || places.get(places.partition_point(|&place| place <= low.reference));
        anchor.is_near(next) && following() == Some(&high.reference)
    })
}

/// Disjoint stretches of one genome.
#[derive(Default)]
struct Claims {
    lengths: BTreeMap<Place, usize>,
}

impl Claims {
    /// The longest unclaimed part of a stretch, as offsets from its start.
    fn longest_free(&self, place: Place, length: usize) -> Range<usize> {
        let before =
            self.lengths.range(..place).next_back().filter(|(claim, _)| claim.sequence == place.sequence);
        let offset = |position: usize| position.saturating_sub(place.start).min(length);
        let mut longest = 0..0;
        let mut free_from = 0;
        let claims = before.into_iter().chain(self.lengths.range(place..place.plus(length)));
        let claimed = claims.map(|(claim, length)| offset(claim.start)..offset(claim.start + length));
        for taken in claimed.chain(std::iter::once(length..length)) {
            if taken.start - free_from > longest.len() {
                longest = free_from..taken.start;
            }
            free_from = taken.end;
        }
        longest
    }
}
