//! The options handle, and progress reports.

use std::ffi::{c_char, c_int, c_void};
use std::ops::ControlFlow;

use super::boundary::*;
use super::status::*;
use crate::{Options, Simd, Stage};

/// A part of a build. They come in the order of their values, and a build skips those that it does not need.
pub type sparsix_stage = i32;
/// Suffixes are sorted by direct comparison.
pub const SPARSIX_STAGE_SORT: sparsix_stage = 0;
/// Cole-Vishkin refinement thins the positions.
pub const SPARSIX_STAGE_REFINE: sparsix_stage = 1;
/// Positions inside periodic stretches are dropped. A search for repeats also counts its samples here.
pub const SPARSIX_STAGE_FILTER: sparsix_stage = 2;
/// Recompression thins the positions further.
pub const SPARSIX_STAGE_RECOMPRESS: sparsix_stage = 3;
/// The suffixes at the set's positions are ranked.
pub const SPARSIX_STAGE_RANK: sparsix_stage = 4;
/// The suffixes that are still tied are ordered through the set.
pub const SPARSIX_STAGE_RESOLVE: sparsix_stage = 5;
/// A matcher goes through a query, or a search for repeats through its samples. This is no part of a build.
pub const SPARSIX_STAGE_SEARCH: sparsix_stage = 6;
/// A genome's sequences are read. This comes before the stages of its build.
pub const SPARSIX_STAGE_READ: sparsix_stage = 7;

/// A limit on the vector instructions in use. Results never depend on it.
pub type sparsix_simd = i32;
/// The best that the CPU has.
pub const SPARSIX_SIMD_BEST: sparsix_simd = 0;
/// The portable kernels, which work on 64-bit words and run on every CPU.
pub const SPARSIX_SIMD_PORTABLE: sparsix_simd = 1;
/// Nothing beyond AVX2. On ARM it allows NEON.
pub const SPARSIX_SIMD_AVX2: sparsix_simd = 2;

/// Gets the stage of a build, and the fraction of that stage that is done. Returns 0 to go on.
pub type sparsix_progress_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, stage: sparsix_stage, fraction: f64) -> c_int>;

/// Settings for builds and loads. None of them changes a result. Many calls can read one handle at once,
/// while nothing changes it.
#[derive(Clone, Copy, Default)]
pub struct sparsix_options {
    settings: Options<'static>,
    progress: sparsix_progress_callback,
    /// The address of the callback's context.
    context: usize,
}

pub(super) fn stage_of(stage: sparsix_stage) -> Outcome<Stage> {
    match stage {
        SPARSIX_STAGE_SORT => Ok(Stage::Sort),
        SPARSIX_STAGE_REFINE => Ok(Stage::Refine),
        SPARSIX_STAGE_FILTER => Ok(Stage::Filter),
        SPARSIX_STAGE_RECOMPRESS => Ok(Stage::Recompress),
        SPARSIX_STAGE_RANK => Ok(Stage::Rank),
        SPARSIX_STAGE_RESOLVE => Ok(Stage::Resolve),
        SPARSIX_STAGE_SEARCH => Ok(Stage::Search),
        SPARSIX_STAGE_READ => Ok(Stage::Read),
        _ => Err(Failure(SPARSIX_ERROR_CHOICE)),
    }
}

/// What a callback's result asks for.
pub(super) fn flow(result: c_int) -> ControlFlow<()> {
    if result == 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}

/// Calls `body` with the options at `options`, which is NULL or a live handle.
pub(super) unsafe fn with_options<R>(
    options: *const sparsix_options,
    body: impl FnOnce(&Options) -> crate::Result<R>,
) -> Outcome<R> {
    // SAFETY: by this function's contract. The copy lets the callback change or free the handle.
    let options = if options.is_null() { sparsix_options::default() } else { *unsafe { handle(options) }? };
    let Some(callback) = options.progress else { return Ok(body(&options.settings)?) };
    let report = |stage: Stage, fraction: f64| {
        // SAFETY: the caller gave this callback and context together, and reports stay on its thread.
        flow(unsafe {
            callback(std::ptr::with_exposed_provenance_mut(options.context), stage as sparsix_stage, fraction)
        })
    };
    Ok(body(&options.settings.progress(&report))?)
}

/// Changes the handle at `options`, which is NULL or live.
unsafe fn change(
    options: *mut sparsix_options,
    new: impl FnOnce(Options<'static>) -> Outcome<Options<'static>>,
) -> sparsix_status {
    guard(|| {
        // SAFETY: by this function's contract.
        let options = unsafe { handle_mut(options) }?;
        options.settings = new(options.settings)?;
        Ok(())
    })
}

/// Names any stage, known or not, in one word. The string is static, and never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn sparsix_stage_name(stage: sparsix_stage) -> *const c_char {
    stage_of(stage).map_or(c"unknown", Stage::name).as_ptr()
}

/// Makes the default options: one thread, the best instruction set, verified loads and no progress reports.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_options_new(out: *mut *mut sparsix_options) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { create(out, || Ok(sparsix_options::default())) }
}

/// Frees the handle. NULL is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_options_free(options: *mut sparsix_options) {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { free(options) }
}

/// Sets the number of threads, the calling one included; 0 means all cores. At most 256 are used, and fewer
/// if some cannot be started. An index or tree keeps the number for its large batches. Each worker has 1 MiB of
/// stack beside the program's thread-local storage, and blocks all signals but those that a fault raises.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_options_set_threads(
    options: *mut sparsix_options,
    threads: usize,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { change(options, |settings| Ok(settings.threads(threads))) }
}

/// Limits the vector instructions of builds, and of the queries on what they build.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_options_set_simd(
    options: *mut sparsix_options,
    limit: sparsix_simd,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        change(options, |settings| match limit {
            SPARSIX_SIMD_BEST => Ok(settings.simd(Simd::Best)),
            SPARSIX_SIMD_PORTABLE => Ok(settings.simd(Simd::Portable)),
            SPARSIX_SIMD_AVX2 => Ok(settings.simd(Simd::Avx2)),
            _ => Err(Failure(SPARSIX_ERROR_CHOICE)),
        })
    }
}

/// With 0, loads skip the checksums of the stored arrays and of the text, and read only the header. Damage
/// or a changed text then gives wrong answers, though never a crash.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_options_set_verify(
    options: *mut sparsix_options,
    verify: c_int,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe { change(options, |settings| Ok(settings.verify(verify != 0))) }
}

/// Has builds call `callback`, as each stage begins and about every 10 ms. A result other than 0 ends the
/// build with `SPARSIX_ERROR_CANCELLED`. A NULL callback turns reports off. Borrows `context`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sparsix_options_set_progress(
    options: *mut sparsix_options,
    callback: sparsix_progress_callback,
    context: *mut c_void,
) -> sparsix_status {
    // SAFETY: the caller keeps the pointer rules.
    unsafe {
        guard(|| {
            let options = handle_mut(options)?;
            (options.progress, options.context) = (callback, context.expose_provenance());
            Ok(())
        })
    }
}
