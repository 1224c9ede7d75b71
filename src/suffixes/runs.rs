//! Lists the suffixes that start with one periodic string, in order, after sorting only one of each run.
//!
//! Such suffixes are a *class*. In a run of the period, those of a stride lie a fixed *shift* apart, and the last is the
//! run's *seed*. *Layer* `j` holds the suffixes that lie `j` shifts before a seed, and sorts as those seeds do.
//!
//! A suffix's *reach* is how far its period goes on. A run *falls* if what ends it sorts before the symbol that the
//! period would give, and else *rises*. Suffixes in falling runs sort first, by ascending reach and so by layer. Those in
//! rising runs follow, by descending layer. Two with different reaches share the lesser. So after the sort of the seeds,
//! a suffix takes O(1) time and no comparison.

use std::cmp::Ordering;
use std::ops::{ControlFlow, Range};

use crate::base::{Job, Meter, Stride, Uint};
use crate::error::Result;
use crate::simd::Portable;
use crate::text::{End, Text};

/// The longest period that is looked for. A longer one spreads its suffixes over as many buckets.
const MOST_PERIOD: usize = 256;
/// The suffixes that are handed over at a time.
const TILE: usize = 1024;
/// The words that a run takes in each of the arrays of a buffer.
pub(super) const WORDS_PER_RUN: usize = 3;

/// Gets the next suffixes, and as many LCP values or none. The first of those is yet to be found.
pub(super) type Sink<'s, W> = &'s mut dyn FnMut(&[W], &mut [W]) -> Result<ControlFlow<()>>;

/// The suffixes of a stride that start with the `length` symbols at `example`, which hold their least `period` twice.
#[derive(Clone, Copy)]
pub(super) struct Class<'t> {
    text: &'t Text<'t>,
    end: End,
    /// The stride's first position.
    first: usize,
    pub example: usize,
    pub length: usize,
    period: usize,
    shift: usize,
}

impl<'t> Class<'t> {
    /// The class of at least `least` symbols of the suffix at `example`, if that is periodic for a period more.
    pub fn of(
        text: &'t Text<'t>,
        end: End,
        Stride { first, step }: Stride,
        example: usize,
        least: usize,
    ) -> Option<Self> {
        let length = |period: usize| least.max(2 * period);
        let period = (1..=MOST_PERIOD).find(|&period| {
            let wanted = length(period);
            text.cut(example, wanted + period) == wanted + period
                && text.symbols().lce(Portable, example, example + period, 0, wanted) == wanted
        })?;
        let shift =
            (1..=period).filter_map(|times| step.checked_mul(times)).find(|shift| shift % period == 0)?;
        Some(Self { text, end, first, example, length: length(period), period, shift })
    }

    /// The reach of a suffix of the class.
    pub fn reach(&self, meter: &mut Meter, position: usize) -> Result<usize> {
        let symbols = self.text.symbols();
        let limit = self.text.cut(position, usize::MAX) - self.period;
        let lce = |known, to| symbols.lce(Portable, position, position + self.period, known, to);
        Ok(self.period + meter.extend(self.length - self.period, limit, lce)?)
    }

    /// Whether the suffix at `position` sorts before those that have `symbol` after its first `length`.
    fn is_below(&self, position: usize, length: usize, symbol: Option<u64>) -> bool {
        if self.text.cut(position, length + 1) == length {
            return self.end == End::First;
        }
        self.text.get(position + length) < symbol
    }

    /// How many suffixes of the class lie in the run of `seed`.
    fn run_size(&self, meter: &mut Meter, seed: usize) -> Result<usize> {
        let symbols = self.text.symbols();
        let limit = self.text.cut_left(seed + 1, seed + 1 - self.first) - 1;
        let before = meter.extend(0, limit, |known, to| {
            let own = symbols.until(seed - known).from(seed - to);
            known + own.common_suffix(Portable, symbols.until(seed + self.period - known))
        })?;
        Ok(before / self.shift + 1)
    }

    /// Hands over the class. The arrays start with its `runs` seeds in order and their LCP values, and have
    /// [`WORDS_PER_RUN`] for each. `lcps` may be empty instead.
    pub fn list<W: Uint>(
        &self,
        job: Job,
        runs: usize,
        suffixes: &mut [W],
        lcps: &mut [W],
        sink: Sink<W>,
    ) -> Result<()> {
        let (seeds, rest) = suffixes.split_at_mut(runs);
        let (sizes, active) = rest.split_at_mut(runs);
        let (lcps, rest) = lcps.split_at_mut(runs.min(lcps.len()));
        let (reaches, links) = rest.split_at_mut(lcps.len());
        let mut meter = Meter::new(job);
        let mut falling = 0;
        for (run, seed) in seeds.iter().map(|seed| seed.get()).enumerate() {
            let reach = self.reach(&mut meter, seed)?;
            falling += usize::from(self.is_below(seed, reach, self.text.get(seed + reach - self.period)));
            sizes[run] = W::new(self.run_size(&mut meter, seed)?);
            if let Some(slot) = reaches.get_mut(run) {
                *slot = W::new(reach);
            }
        }
        let tile = Tile { suffixes: [W::MAX; TILE], lcps: [W::MAX; TILE], len: 0, last_reach: 0, sink };
        let mut layers = Layers { job, shift: self.shift, seeds, sizes, lcps, reaches, active, links, tile };
        if layers.list(0..falling, false)?.is_continue() && layers.list(falling..runs, true)?.is_continue() {
            layers.flush().map(drop)?;
        }
        Ok(())
    }
}

/// Places ascending suffixes of the stride against a class. It reads each run once.
pub(super) struct Sides<'s> {
    class: Class<'s>,
    meter: Meter<'s>,
    /// The next suffix of the class in the current run, and that run's seed.
    next: usize,
    pub seed: usize,
}

impl<'s> Sides<'s> {
    pub fn new(job: Job<'s>, class: Class<'s>) -> Self {
        Self { class, meter: Meter::new(job), next: usize::MAX, seed: 0 }
    }

    /// Whether the suffix at `position` sorts before the class, in it or after it.
    #[inline(always)]
    pub fn side(&mut self, position: usize) -> Result<Ordering> {
        if position != self.next || position > self.seed {
            let Class { text, example, length, shift, .. } = self.class;
            let shared = text.symbols().lce(Portable, position, example, 0, text.cut(position, length));
            if shared < length {
                let is_below = self.class.is_below(position, shared, text.get(example + shared));
                return Ok(if is_below { Ordering::Less } else { Ordering::Greater });
            }
            self.seed = position + (self.class.reach(&mut self.meter, position)? - length) / shift * shift;
        }
        self.next = position.saturating_add(self.class.shift);
        Ok(Ordering::Equal)
    }
}

/// Suffixes that wait to be handed over.
struct Tile<'t, W> {
    suffixes: [W; TILE],
    lcps: [W; TILE],
    len: usize,
    /// That of the last suffix.
    last_reach: usize,
    sink: Sink<'t, W>,
}

/// The runs, in the order of their seeds. Without LCP values, `lcps`, `reaches` and `links` are empty.
struct Layers<'l, 't, W> {
    job: Job<'l>,
    shift: usize,
    seeds: &'l [W],
    sizes: &'l [W],
    /// Those of the seeds.
    lcps: &'l [W],
    reaches: &'l [W],
    /// The runs that are long enough for the layers at hand, and the LCP of each one's seed with the one before.
    active: &'l mut [W],
    links: &'l mut [W],
    tile: Tile<'t, W>,
}

impl<W: Uint> Layers<'_, '_, W> {
    /// Lists the layers of `runs`. They come in stages, each with twice as many as the one below. A stage goes only
    /// through the runs that reach its lowest layer, so it skips no more suffixes than those runs have.
    fn list(&mut self, runs: Range<usize>, descends: bool) -> Result<ControlFlow<()>> {
        let count = self.sizes[runs.clone()].iter().max().map_or(0, |size| size.get());
        let stages = (count + 1).next_power_of_two().ilog2();
        for done in 0..stages {
            let stage = if descends { stages - 1 - done } else { done };
            let layers = (1 << stage) - 1..count.min((2 << stage) - 1);
            let active = self.activate(runs.clone(), layers.start)?;
            for done in 0..layers.len() {
                let layer = if descends { layers.end - 1 - done } else { layers.start + done };
                if self.list_layer(active, layer)?.is_break() {
                    return Ok(ControlFlow::Break(()));
                }
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    /// Makes those `runs` active that reach `layer`, and counts them.
    fn activate(&mut self, runs: Range<usize>, layer: usize) -> Result<usize> {
        let mut count = 0;
        let mut link = W::MAX;
        for run in runs {
            self.job.poll(run)?;
            link = self.lcps.get(run).map_or(link, |&lcp| link.min(lcp));
            if self.sizes[run].get() > layer {
                self.active[count] = W::new(run);
                if let Some(slot) = self.links.get_mut(count) {
                    *slot = std::mem::replace(&mut link, W::MAX);
                }
                count += 1;
            }
        }
        Ok(count)
    }

    #[inline(always)]
    fn list_layer(&mut self, active: usize, layer: usize) -> Result<ControlFlow<()>> {
        let back = layer * self.shift;
        // The least link since the layer's last suffix, if it has had one.
        let mut link: Option<W> = None;
        for at in 0..active {
            let run = self.active[at].get();
            link = link.zip(self.links.get(at)).map(|(link, &next)| link.min(next));
            if self.sizes[run].get() <= layer {
                continue;
            }
            let tile = &mut self.tile;
            tile.suffixes[tile.len] = W::new(self.seeds[run].get() - back);
            if let Some(reach) = self.reaches.get(run).map(|reach| back + reach.get()) {
                let across_layers = reach.min(std::mem::replace(&mut tile.last_reach, reach));
                tile.lcps[tile.len] =
                    W::new(link.replace(W::MAX).map_or(across_layers, |link| back + link.get()));
            }
            tile.len += 1;
            if tile.len == TILE && self.flush()?.is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        Ok(ControlFlow::Continue(()))
    }

    fn flush(&mut self) -> Result<ControlFlow<()>> {
        let Tile { suffixes, lcps, len, sink, .. } = &mut self.tile;
        let len = std::mem::take(len);
        self.job.tick(len)?;
        sink(&suffixes[..len], &mut lcps[..if self.lcps.is_empty() { 0 } else { len }])
    }
}
