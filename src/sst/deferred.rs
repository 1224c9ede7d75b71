//! A structure that a floor above derives from a tree, and builds only once its absence has cost enough.
//!
//! Threads share it, and none ever waits for another: while one builds, the others go on without the structure. So a
//! child that is forked during a build cannot hang. It sees that the builder is another process, and builds anew.

use std::any::Any;
use std::sync::atomic::{AtomicU32, AtomicUsize, Ordering::Relaxed};

use once_cell::race::OnceBox;

use crate::base::memory;
use crate::error::Result;

/// No process has this id.
const NOBODY: u32 = 0;

struct Built {
    structure: Box<dyn Any + Send + Sync>,
    bytes: usize,
}

#[derive(Default)]
pub(crate) struct Deferred {
    built: OnceBox<[Built; 1]>,
    wasted: AtomicUsize,
    /// The process in which a thread has taken on the build.
    builder: AtomicU32,
}

impl Deferred {
    /// Records work that was done for lack of the structure.
    pub fn charge(&self, work: usize) {
        self.wasted.fetch_add(work, Relaxed);
    }

    /// The structure, if it exists, or if the wasted work has reached its `price` and no other thread is building it.
    /// All calls must name the same type.
    pub fn get<T: Any + Send + Sync>(
        &self,
        price: usize,
        build: impl FnOnce() -> Result<T>,
        bytes_of: fn(&T) -> usize,
    ) -> Result<Option<&T>> {
        if self.built.get().is_none() && self.wasted.load(Relaxed) >= price && self.take_on_build() {
            let built = build().and_then(|structure| {
                let bytes = bytes_of(&structure);
                memory::boxed(Built { structure: memory::boxed(structure)?, bytes })
            });
            let built = built.inspect_err(|_| self.builder.store(NOBODY, Relaxed))?;
            self.built.get_or_init(|| built);
        }
        let structure = self.built.get().and_then(|[built]| built.structure.downcast_ref::<[T; 1]>());
        Ok(structure.map(|[structure]| structure))
    }

    fn take_on_build(&self) -> bool {
        let process = std::process::id();
        self.builder.swap(process, Relaxed) != process
    }

    pub fn bytes(&self) -> usize {
        self.built.get().map_or(0, |[built]| built.bytes)
    }
}

// A panic in a build leaves the structure absent, which every caller allows for.
impl std::panic::RefUnwindSafe for Deferred {}
impl std::panic::UnwindSafe for Deferred {}

#[cfg(test)]
#[allow(unsafe_code)]
mod tests {
    use super::Deferred;

    #[test]
    fn no_thread_and_no_forked_child_waits_for_a_build() {
        let deferred = Deferred::default();
        let get = |value: u32| deferred.get(0, || Ok(value), |_| 0).unwrap().copied();
        let build = || {
            assert_eq!(std::thread::scope(|scope| scope.spawn(|| get(2)).join().unwrap()), None);
            let mut status = -1;
            // SAFETY: the child only allocates, which the C library allows after a fork, and leaves by `_exit`.
            unsafe {
                let child = libc::fork();
                if child == 0 {
                    libc::alarm(10);
                    libc::_exit(i32::from(get(3) != Some(3)));
                }
                libc::waitpid(child, &raw mut status, 0);
            }
            assert_eq!(status, 0);
            Ok(1_u32)
        };
        assert_eq!(deferred.get(0, build, |_| 0), Ok(Some(&1)));
        assert_eq!(get(4), Some(1));
    }
}
