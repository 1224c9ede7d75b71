//! The first distribution: counts a selection's suffixes by ranges of their first keys, and scatters the positions.
//!
//! Both passes read the text in order, and a bucket's positions ascend whatever the threads.

use std::ops::{Range, RangeInclusive};
use std::sync::Mutex;

use super::Item;
use super::anchors::Order;
use super::chosen::{Chosen, retain};
use super::limits::Limits;
use super::writer::Writer;
use crate::base::{Job, Stride, Tally, Uint, lock, memory};
use crate::error::Result;
use crate::simd::{Kernels, dispatch};
use crate::sort::strings::{Carrier, Piece, SAMPLES_PER_BUCKET, Splitters, Start, TILE};
use crate::sys::Scatter;
use crate::text::{Screen, each_storage};

/// The symbols after which a suffix's end changes no key.
const KEY_REACH: usize = 32;

type Visitor<'v> = &'v mut dyn FnMut(&[Item], &[u32]) -> Result<()>;

/// Finds the bucket of each suffix.
struct Scanner<'b> {
    chosen: &'b Chosen<'b>,
    splitters: Splitters,
    /// All suffixes with their keys, if they are few and far apart, and else none.
    kept: Vec<Item>,
}

pub(super) struct Buckets<'b> {
    scanner: Scanner<'b>,
    tally: Tally,
}

impl<'b> Buckets<'b> {
    pub fn count(job: Job, limits: &Limits, order: &Order, chosen: &'b Chosen<'b>) -> Result<Self> {
        let most = limits.buckets(chosen.most);
        let splitters =
            Splitters::new(&mut sample(job, order, chosen, SAMPLES_PER_BUCKET * (most - 1))?, most, 0)?;
        let buckets = splitters.len();
        let mut scanner = Scanner { chosen, splitters, kept: Vec::new() };
        if chosen.most <= limits.small {
            let tally = Tally::count(job, chosen.len, 1, buckets, |_, counts| {
                chosen.count(job).map(|count| counts[0] = count)
            })?;
            return Ok(Self { scanner, tally });
        }
        let keeps_keys = limits.keeps_keys();
        let kept = Mutex::new(memory::with_capacity(if keeps_keys { chosen.most } else { 0 })?);
        let shares = if keeps_keys { 1 } else { job.threads.min(limits.most_shares) };
        let tally = Tally::count(job, chosen.len, shares, buckets, |slots, counts| {
            scanner.scan(job, order, slots, 0..buckets, &mut |items, numbers| {
                numbers.iter().for_each(|&bucket| counts[bucket as usize] += 1);
                if keeps_keys {
                    lock(&kept).extend_from_slice(items);
                }
                Ok(())
            })
        })?;
        scanner.kept = std::mem::take(&mut lock(&kept));
        Ok(Self { scanner, tally })
    }

    /// The selection's stride, if it has one.
    pub fn stride(&self) -> Option<Stride> {
        self.scanner.chosen.stride()
    }

    /// The number of buckets.
    pub fn len(&self) -> usize {
        self.scanner.splitters.len()
    }

    /// The number of suffixes in a bucket.
    pub fn size(&self, bucket: usize) -> usize {
        self.tally.size(bucket)
    }

    /// The number of all suffixes.
    pub fn total(&self) -> usize {
        self.tally.total()
    }

    /// The slots of the selection.
    pub fn slots(&self) -> usize {
        self.scanner.chosen.len
    }

    /// Gives `visit` the suffixes of one bucket in `slots`, which start at a tile, in ascending order, a few at a time.
    pub fn for_each_in(
        &self,
        job: Job,
        order: &Order,
        bucket: usize,
        slots: Range<usize>,
        visit: &mut dyn FnMut(&[Item]) -> Result<()>,
    ) -> Result<()> {
        self.scanner.scan(job, order, slots, bucket..bucket + 1, &mut |items, _| visit(items))
    }

    /// Writes the suffixes of `buckets` to `rest`, which has room for exactly those, and returns them as pieces.
    pub fn scatter<'o, W: Uint>(
        &self,
        job: Job,
        order: &Order,
        buckets: Range<usize>,
        mut rest: Piece<'o, W>,
    ) -> Result<Vec<Piece<'o, W>>> {
        let splitters = &self.scanner.splitters;
        // A single bucket is scattered without its keys.
        let carries = !rest.lcps.is_empty() && self.len() > 1;
        let mut carriers = memory::with_capacity(buckets.len())?;
        carriers.extend(
            buckets
                .clone()
                .map(|at| Carrier::new::<W>(order.coding, &splitters.keys(at)).filter(|_| carries)),
        );

        let outputs = (Scatter::new(rest.entries), Scatter::new(rest.lcps));
        self.tally.scatter(job, buckets.clone(), |slots, places| {
            let mut writer = Writer::new(outputs.0, carries.then_some(outputs.1), places)?;
            self.scanner.scan(job, order, slots, buckets.clone(), &mut |items, numbers| {
                let first = buckets.start;
                let carriers = &carriers[..];
                writer.push(numbers.iter().map(|&bucket| bucket as usize - first), |at, bucket| {
                    let Item { key, value } = items[at];
                    [W::new(value as usize), carriers[bucket].map_or(W::MAX, |carrier| carrier.pack(key))]
                });
                Ok(())
            })?;
            writer.finish();
            Ok(())
        })?;

        let mut pieces = memory::with_capacity(buckets.len())?;
        for (bucket, carrier) in buckets.zip(carriers).filter(|&(bucket, _)| self.size(bucket) > 0) {
            let start = carrier.map_or(Start::Blank, Start::Carried);
            pieces.push(Piece { start, ..rest.split_off(self.size(bucket), splitters.keys(bucket)) });
        }
        Ok(pieces)
    }
}

impl Scanner<'_> {
    /// Gives `visit` those suffixes in `slots` that belong to `buckets`, and the bucket of each. They have their keys,
    /// unless there is only one bucket.
    fn scan(
        &self,
        job: Job,
        order: &Order,
        slots: Range<usize>,
        buckets: Range<usize>,
        visit: Visitor,
    ) -> Result<()> {
        let keys = *self.splitters.keys(buckets.start).start()..=*self.splitters.keys(buckets.end - 1).end();
        let is_part = buckets.len() < self.splitters.len();
        let stored = is_part.then(|| order.coding.stored_range(order.text.symbols(), &keys));
        let mut tile = [Item { key: 0, value: 0 }; TILE];
        let mut numbers = [0; TILE];
        if !self.kept.is_empty() && self.splitters.len() > 1 {
            return self.kept.chunks(TILE).try_for_each(|kept| {
                tile[..kept.len()].copy_from_slice(kept);
                let items = with_keys_in(&mut tile[..kept.len()], &keys);
                dispatch!(job.isa, cpu => self.splitters.classify(cpu, items, |item| item.key, &mut numbers));
                visit(items, &numbers[..items.len()])
            });
        }
        let mut screen = self
            .chosen
            .stride()
            .filter(|_| is_part)
            .and_then(|stride| Screen::new(order.text, stride, order.coding, &keys));
        dispatch!(job.isa, cpu => {
            for slots in Chosen::tiles(slots) {
                job.poll(slots.start + TILE - 1)?;
                let screened = if let Some(screen) = &mut screen { screen.apply(cpu, &slots, &mut tile) } else { None };
                let candidates = match (screened, &stored) {
                    (Some(count), _) => count,
                    (None, Some(stored)) => self.likely(slots, stored, &mut tile),
                    (None, None) => self.chosen.candidates(slots, &mut tile),
                };
                let mut items = self.chosen.keep(&mut tile[..candidates]);
                if self.splitters.len() > 1 {
                    order.coding.fill(cpu, order.text, order.end, 0, items);
                    if is_part {
                        items = with_keys_in(items, &keys);
                    }
                    self.splitters.classify(cpu, items, |item| item.key, &mut numbers);
                }
                visit(items, &numbers[..items.len()])?;
            }
            Ok(())
        })
    }

    /// The candidates in `slots`, but for most of those whose first symbols, as they are `stored`, lie outside a range.
    #[inline(always)]
    fn likely(&self, slots: Range<usize>, stored: &RangeInclusive<u64>, out: &mut [Item; TILE]) -> usize {
        let chosen = self.chosen;
        let text = self.chosen.text.symbols();
        let count = chosen.candidates(slots, out);
        if count == 0
            || !chosen.in_one_record(out[0].value as usize, out[count - 1].value as usize, KEY_REACH)
        {
            return count;
        }
        let (least, span) = (*stored.start(), stored.end() - stored.start());
        each_storage!(text, text => retain(&mut out[..count], |at| text.key(at).wrapping_sub(least) <= span).len())
    }
}

/// Moves the items whose keys lie in `keys` to the front, and returns them.
#[inline(always)]
fn with_keys_in<'i>(items: &'i mut [Item], keys: &RangeInclusive<u64>) -> &'i mut [Item] {
    let mut kept = 0;
    for at in 0..items.len() {
        items[kept] = items[at];
        kept += usize::from(items[kept].key.wrapping_sub(*keys.start()) <= keys.end() - keys.start());
    }
    &mut items[..kept]
}

/// The first keys of up to `count` suffixes, one from each of as many equal stretches of the slots.
fn sample(job: Job, order: &Order, chosen: &Chosen, count: usize) -> Result<Vec<u64>> {
    /// The fractions of the golden ratio place the samples within their stretches, so that no period of a text hides.
    const GOLDEN: u64 = 0x9E37_79B9_7F4A_7C15;
    #[inline(always)]
    fn key(
        cpu: impl Kernels,
        order: &Order,
        chosen: &Chosen,
        slot: usize,
        tile: &mut [Item; TILE],
    ) -> Option<u64> {
        let found = chosen.candidates(slot..slot + 1, tile);
        let item = chosen.keep(tile[..found].get_mut(slot % found.max(1)..)?.get_mut(..1)?);
        order.coding.fill(cpu, order.text, order.end, 0, item);
        item.first().map(|item| item.key)
    }
    /// No suffix has this key, since none is empty.
    const NONE: u64 = u64::MAX;
    let stretch = chosen.len / count.max(1);
    let mut keys = memory::zeroed(if stretch > 0 { count } else { 0 })?;
    job.for_each_with(keys.chunks_mut(TILE).enumerate(), |(), (index, keys)| {
        let mut tile = [Item { key: 0, value: 0 }; TILE];
        dispatch!(job.isa, cpu => for (at, slot) in (index * TILE..).zip(&mut *keys) {
            let within = (u128::from(GOLDEN.wrapping_mul(at as u64)) * stretch as u128) >> 64;
            let start = (at as u128 * chosen.len as u128 / count as u128) as usize;
            *slot = key(cpu, order, chosen, start + within as usize, &mut tile).unwrap_or(NONE);
        });
        Ok(())
    })?;
    keys.retain(|&key| key != NONE);
    Ok(keys)
}
