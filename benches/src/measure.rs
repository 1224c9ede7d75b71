//! Time, peak heap memory, and seeded choices.

use std::alloc::{GlobalAlloc, Layout, System};
use std::hint::black_box;
use std::sync::atomic::{AtomicIsize, Ordering::Relaxed};
use std::time::Instant;

static LIVE: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

struct Counting;

fn count(bytes: isize) {
    PEAK.fetch_max(LIVE.fetch_add(bytes, Relaxed) + bytes, Relaxed);
}

// SAFETY: each call goes to `System` unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: the caller's contract is `System`'s.
        unsafe { System.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size() as isize);
        // SAFETY: as in `alloc`.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, pointer: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size as isize - layout.size() as isize);
        // SAFETY: as in `alloc`.
        unsafe { System.realloc(pointer, layout, size) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        count(-(layout.size() as isize));
        // SAFETY: as in `alloc`.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

pub struct Measured<T> {
    pub value: T,
    pub seconds: f64,
    /// The most heap bytes held at once, the value included.
    pub peak: usize,
}

pub fn once<T>(task: impl FnOnce() -> T) -> Measured<T> {
    // The library's large arrays do not come from the allocator.
    sparsix::watch_mappings(|bytes| {
        count(bytes);
        true
    });
    let before = LIVE.load(Relaxed);
    PEAK.store(before, Relaxed);
    let start = Instant::now();
    let value = black_box(task());
    Measured { value, seconds: start.elapsed().as_secs_f64(), peak: (PEAK.load(Relaxed) - before) as usize }
}

/// The fastest of up to nine runs: at least two, and more while they have taken under a second in all.
pub fn best<T>(mut task: impl FnMut() -> T) -> Measured<T> {
    let (start, mut fastest) = (Instant::now(), f64::INFINITY);
    for run in 1.. {
        let measured = once(&mut task);
        fastest = fastest.min(measured.seconds);
        if run == 9 || run >= 2 && start.elapsed().as_secs() >= 1 {
            return Measured { seconds: fastest, ..measured };
        }
    }
    unreachable!()
}

/// The time of one task in each round.
#[derive(Default)]
pub struct Times(Vec<f64>);

impl Times {
    pub fn append(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    pub fn median(&self) -> f64 {
        let mut sorted = self.0.clone();
        sorted.sort_by(f64::total_cmp);
        sorted[sorted.len() / 2]
    }

    /// Combines the times of each round.
    pub fn with(&self, other: &Self, combine: fn(f64, f64) -> f64) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(&a, &b)| combine(a, b)).collect())
    }

    /// The median of the rounds' ratios.
    pub fn over(&self, other: &Self) -> f64 {
        self.with(other, |a, b| a / b).median()
    }
}

/// Runs the tasks in turn, `count` times. Each returns its time. The load of a shared host changes within
/// seconds, and this way it bears on both sides of a ratio.
pub fn rounds<const N: usize>(count: usize, tasks: [&dyn Fn() -> f64; N]) -> [Times; N] {
    let times: Vec<[f64; N]> = (0..count).map(|_| tasks.map(|task| task())).collect();
    std::array::from_fn(|task| Times(times.iter().map(|round| round[task]).collect()))
}

/// `count` seeded numbers below `bound`.
pub fn random(seed: u64, count: usize, bound: usize) -> Vec<usize> {
    let mut state = u128::from(seed) << 64 | 0x9E37_79B9_7F4A_7C15;
    let mut next = || {
        state = state.wrapping_mul(0xDA94_2042_E4DD_58B5_2360_ED05_1FC6_5DA5);
        (((state >> 64) * bound as u128) >> 64) as usize
    };
    (0..count).map(|_| next()).collect()
}
