//! The lengths that follow from that of a window.

#[derive(Clone, Copy)]
pub(super) struct Shape {
    /// The symbols in a window (L).
    pub window: usize,
    /// The symbols in a *key*, the string at a sample by which it is picked and grouped (K).
    pub key: usize,
    /// The keys in a window (w).
    pub keys: usize,
    /// A key is *periodic* if it has a period of at most this (P).
    pub period: usize,
}

impl Shape {
    /// Below this, so many positions would be samples that sorting them all is as fast. A key then fills a word.
    const LEAST_WINDOW: usize = 16;
    /// Lengths within a window are stored in 31 bits.
    const MOST_WINDOW: usize = i32::MAX as usize;

    /// None if windows of this length are left to the sorter.
    pub fn of(window: usize) -> Option<Self> {
        let key = window / 2 + 1;
        (Self::LEAST_WINDOW..=Self::MOST_WINDOW).contains(&window).then(|| Self {
            window,
            key,
            keys: window - key + 1,
            period: key / 4,
        })
    }
}
