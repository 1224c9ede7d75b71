//! A count of the symbols that this thread compared, by which tests check the time bounds.

#[cfg(test)]
thread_local!(static COMPARED: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

/// Does nothing outside tests.
#[inline(always)]
pub(crate) fn count(_symbols: usize) {
    #[cfg(test)]
    COMPARED.set(COMPARED.get() + _symbols);
}

/// Runs `task` and returns how many symbols it compared.
#[cfg(test)]
pub(crate) fn measure<R>(task: impl FnOnce() -> R) -> usize {
    let before = COMPARED.get();
    task();
    COMPARED.get() - before
}
