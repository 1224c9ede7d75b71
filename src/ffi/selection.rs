//! The selection's handle.

use std::ffi::c_void;

use super::boundary::*;
use super::partition::sparsix_partition;
use super::status::*;
use super::text::sparsix_text;
use crate::suffixes::Filter;
use crate::{Error, Selection};

/// A caller's list. A sort may overwrite it, so the handle keeps no reference to it.
#[derive(Clone, Copy)]
pub(super) struct List {
    pub address: usize,
    pub word_size: usize,
    pub count: usize,
}

/// Says which suffixes of a text are to be sorted. It never holds a position twice, or one that lies in no record.
/// It shares its text, as a structure does. Many calls can read one handle at once, while nothing changes it.
pub struct sparsix_selection {
    /// If there is a list, this one is empty, and gives the text and the filter.
    pub(super) selection: Selection<'static>,
    pub(super) list: Option<List>,
}

impl sparsix_selection {
    /// The selection with its list, which stays valid and unchanged for as long as the result is used.
    pub(super) unsafe fn resolve(&self) -> Outcome<Selection<'static>> {
        let Some(List { address, word_size, count }) = self.list else { return Ok(self.selection.clone()) };
        let text = self.selection.text();
        let list = std::ptr::with_exposed_provenance::<c_void>(address);
        // SAFETY: by this function's contract.
        let listed = unsafe {
            match word_size {
                4 => Selection::list(text, input(list.cast::<u32>(), count)?),
                8 => Selection::list(text, input(list.cast::<u64>(), count)?),
                _ => return Err(Error::WordSize.into()),
            }
        };
        Ok(listed.with_filter(self.filter()))
    }

    pub(super) fn filter(&self) -> Filter {
        self.selection.filter()
    }
}

/// Selects the positions `first`, `first` + `step` and so on. `first` is at most n. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_selection_strided(
    text: *const sparsix_text,
    first: usize,
    step: usize,
    out: *mut *mut sparsix_selection,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            Ok(sparsix_selection {
                selection: Selection::strided(&handle(text)?.0, first, step)?,
                list: None,
            })
        })
    }
}

/// Selects `count` positions, in any order, in words of `word_size` bytes: 4 or 8. Repeated ones count once. It
/// borrows the list, which may change between calls. Each call that reads the list checks that its positions are
/// below n. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_selection_list(
    text: *const sparsix_text,
    positions: *const c_void,
    word_size: usize,
    count: usize,
    out: *mut *mut sparsix_selection,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            let list = Some(List { address: positions.expose_provenance(), word_size, count });
            let created =
                sparsix_selection { selection: Selection::list::<u64>(&handle(text)?.0, &[]), list };
            created.resolve()?;
            Ok(created)
        })
    }
}

/// Selects the positions of a set, which it copies. Time and space: O(b).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_selection_partition(
    set: *const sparsix_partition,
    out: *mut *mut sparsix_selection,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        create(out, || {
            Ok(sparsix_selection { selection: Selection::partition(&handle(set)?.0)?, list: None })
        })
    }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_selection_free(selection: *mut sparsix_selection) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(selection) }
}

/// Keeps, of the suffixes selected so far, those whose first symbol lies from `least` to `greatest`. Time: O(1).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_selection_keep_symbols(
    selection: *mut sparsix_selection,
    least: u64,
    greatest: u64,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let selection = &mut handle_mut(selection)?.selection;
            *selection = selection.clone().keep_symbols(least..=greatest);
            Ok(())
        })
    }
}

/// The number of suffixes. Time: O(1) for a strided selection with neither records nor a filter, and else O(1) for
/// each position or entry that it looks at. A list that does not ascend takes up to n / 8 bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_selection_count(
    selection: *const sparsix_selection,
    count: *mut usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { produce(count, || Ok(handle(selection)?.resolve()?.count()?)) }
}
