//! The transform of a text of 2 bits a symbol, in passes.
//!
//! Each pass scans the text for as many buckets as a buffer holds, and the threads sort one bucket each. A bucket that is
//! too *large* for that goes to the sorter's kernel whole, and so does that of the whole text, whose row must be exact.
//! As in the sorter's own stream, the kernel compares directly while its allowance lasts. Then the buffer makes way for the
//! build of an LCE index, and the pass is repeated. So the time is the sorter's in the worst case, and O(n) beside it.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use bytemuck::cast_slice;

use super::bucket::Desk;
use super::plan::Plan;
use super::rows::{BATCH, Output, Slots};
use super::words::BASE_BITS;
use crate::base::{CHUNK, Errand, Job, Options, Stage, Tally, lock, memory};
use crate::error::Result;
use crate::sort::strings::{self, Piece};
use crate::suffixes::Order;
use crate::sys::Scatter;
use crate::text::{End, Text};

/// Hands over all rows after the first. Returns false, and hands over none, if the text has wider symbols, or if the
/// budget does not hold its largest bucket.
pub(super) fn try_stream(text: &Text, budget: usize, options: &Options, out: &mut Output) -> Result<bool> {
    let plan = Plan::new(text.len(), out.sampling, budget, options);
    let Some(plan) = plan.filter(|_| text.symbol_bits() == BASE_BITS as usize) else { return Ok(false) };
    Job::run(&options.threads(plan.threads), |job| {
        job.begin(Stage::Sort, text.len())?;
        let layout = plan.layout;
        let tally = Tally::count(job, text.len(), plan.shares, layout.buckets(), |positions, counts| {
            layout.count(job, text.symbols(), positions, counts)
        })?;
        let largest = (0..layout.buckets()).map(|bucket| tally.size(bucket)).max().unwrap_or(0);
        if !plan.always_holds(largest) {
            return Ok(false);
        }
        let order = Order::of_suffixes(job, &plan.limits, text, End::First, text.len(), false);
        let mut passes = Passes { job, plan: &plan, tally, largest, order, primary: Mutex::new(None) };
        let mut next = 0;
        if !passes.run(&mut next, out)? {
            passes.order.build_index(job, &plan.limits)?;
            job.begin(Stage::Resolve, text.len() + 1 - out.count)?;
            passes.run(&mut next, out)?;
        }
        Ok(true)
    })
}

struct Passes<'p> {
    job: Job<'p>,
    plan: &'p Plan,
    tally: Tally,
    /// The size of the largest bucket.
    largest: usize,
    order: Order<'p>,
    /// The primary row, once it is known.
    primary: Mutex<Option<usize>>,
}

/// The words of a bucket, or in a large one its positions, and the slots of its rows.
struct Bucket<'b> {
    words: &'b mut [u64],
    slots: Slots<'b>,
}

impl Passes<'_> {
    /// Hands over the buckets from `next` on. Returns false if the rest needs the index, and there is none.
    fn run(&self, next: &mut usize, out: &mut Output) -> Result<bool> {
        let job = self.job;
        let capacity = self.plan.capacity(self.order.guide.index_bytes(), self.largest);
        let mut words = job.resident_zeros(capacity)?;
        let mut symbols = memory::large_zeros(capacity)?;
        let mut samples = memory::large_zeros(out.sampling.count(0..capacity))?;
        // The rows of a pass are handed over while the other threads already scatter the next.
        let mut waiting = 0;
        loop {
            let (buckets, count) = self.next_buckets(*next, capacity);
            let mut hand_over = || self.hand_over(out.slots(waiting, &mut symbols, &mut samples), out);
            if buckets.is_empty() {
                return hand_over().map(|()| true);
            }
            let words = &mut words[..count];
            self.scatter(&mut hand_over, buckets.clone(), words)?;
            if out.is_stopped {
                return Ok(true);
            }
            if !self.sort(buckets.clone(), words, out.slots(count, &mut symbols, &mut samples))? {
                return Ok(false);
            }
            (*next, waiting) = (buckets.end, count);
        }
    }

    /// As many buckets from `first` on as a buffer of this `capacity` holds, and the number of their suffixes.
    fn next_buckets(&self, first: usize, capacity: usize) -> (Range<usize>, usize) {
        let (mut end, mut count) = (first, 0);
        while end < self.plan.layout.buckets() && self.tally.size(end) <= capacity - count {
            (end, count) = (end + 1, count + self.tally.size(end));
        }
        (first..end, count)
    }

    fn hand_over(&self, mut slots: Slots, out: &mut Output) -> Result<()> {
        let primary = *lock(&self.primary);
        while !slots.symbols.is_empty() && !out.is_stopped {
            self.job.tick(0)?;
            out.hand_over(slots.take(BATCH.min(slots.symbols.len())), primary);
        }
        Ok(())
    }

    fn scatter(&self, errand: Errand, buckets: Range<usize>, words: &mut [u64]) -> Result<()> {
        let words = Scatter::new(words);
        self.tally.scatter_beside(self.job, errand, buckets.clone(), |positions, places| {
            let text = self.order.text.symbols();
            self.plan.layout.scatter(self.job, text, positions, buckets.clone(), places, words)
        })
    }

    /// Fills the `slots` of some buckets from their `words`, unless that needs the index.
    fn sort(&self, buckets: Range<usize>, mut words: &mut [u64], mut slots: Slots) -> Result<bool> {
        let (job, layout) = (self.job, self.plan.layout);
        let most = self.plan.most_on_desk.min(self.largest);
        let of_whole_text = layout.bucket(self.order.text.symbols().key(0));
        let large = Mutex::new(Vec::new());
        let needs_index = AtomicBool::new(false);
        let buckets = buckets.map(|number| {
            let size = self.tally.size(number);
            (
                number,
                Bucket { words: words.split_off_mut(..size).unwrap_or_default(), slots: slots.take(size) },
            )
        });
        job.for_each_with(buckets, |desk: &mut Option<Desk>, (number, bucket)| {
            let size = bucket.words.len();
            if size == 0 || needs_index.load(Relaxed) {
                return Ok(());
            }
            if size > most || number == of_whole_text {
                job.nested().fill(bucket.words, |_, &word| layout.position(word) as u64)?;
                return memory::push(&mut lock(&large), bucket);
            }
            let desk = match desk {
                Some(desk) => desk,
                None => desk.insert(Desk::new(layout, most)?),
            };
            if !desk.sort(job, &self.order, bucket.words, bucket.slots)? {
                needs_index.store(true, Relaxed);
            }
            job.tick(size)
        })?;
        Ok(!needs_index.into_inner() && self.sort_large(&mut lock(&large))?)
    }

    fn sort_large(&self, buckets: &mut [Bucket]) -> Result<bool> {
        let mut pieces = memory::with_capacity(buckets.len())?;
        let coding = self.order.coding;
        pieces.extend(buckets.iter_mut().map(|bucket| Piece::whole(coding, bucket.words, &mut [], &mut [])));
        if !strings::sort(self.job, &self.order, pieces)?.is_empty() {
            return Ok(false);
        }
        for Bucket { words, slots } in buckets {
            let chunks = words.chunks(CHUNK).map(|suffixes| (suffixes, slots.take(suffixes.len())));
            self.job.for_each_with(chunks, |(), (suffixes, mut slots)| {
                if let Some(row) = slots.fill(self.order.text.symbols(), cast_slice(suffixes)) {
                    *lock(&self.primary) = Some(row);
                }
                Ok(())
            })?;
        }
        Ok(true)
    }
}
