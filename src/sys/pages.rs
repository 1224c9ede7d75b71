//! Advice to the kernel about pages.

/// Asks for huge pages under a large array, which makes its first writes and random reads much cheaper.
pub(crate) fn prefer_huge_pages<T>(_array: &[T]) {
    #[cfg(target_os = "linux")]
    {
        const HUGE: usize = 2 << 20;
        let start = _array.as_ptr().cast::<u8>();
        let skip = start.addr().wrapping_neg() % HUGE;
        let len = size_of_val(_array).saturating_sub(skip) / HUGE * HUGE;
        if len > 0 {
            // SAFETY: the range lies within the array, and this advice changes no content. It may fail.
            unsafe { libc::madvise(start.add(skip).cast_mut().cast(), len, libc::MADV_HUGEPAGE) };
        }
    }
}
