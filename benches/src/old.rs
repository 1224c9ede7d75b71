//! This library and an older release, side by side. Both are loaded as shared libraries, and called through the C ABI.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::ptr::{null, null_mut};

use crate::Input;
use crate::measure::{Measured, once, rounds};
use crate::report::{Report, at_most};
use crate::trees::random_positions;

type Handle = *mut c_void;

#[derive(Clone, Copy)]
enum Suffixes<'s> {
    /// At a step, in a text of a length.
    Every(usize, usize),
    Listed(&'s [usize]),
}

/// A library with one text.
struct Release {
    library: Handle,
    text: Handle,
}

/// Calls the C function `$name`, whose parameters have the given types, and checks its status. A function cannot take
/// a list of types.
macro_rules! call {
    ($release:expr, $name:literal, $($argument:expr => $type:ty),*) => {{
        // SAFETY: the types are those of the header, and the handles are alive.
        let status = unsafe {
            std::mem::transmute::<Handle, unsafe extern "C" fn($($type),*) -> i32>($release.function($name))($($argument),*)
        };
        assert_eq!(status, 0);
    }};
}

impl Release {
    /// The current library and the old release, which `scripts/bench` names in the environment. They borrow `text`,
    /// which must outlive them.
    fn both(text: &[u8]) -> [Self; 2] {
        let current = std::env::current_exe().unwrap().with_file_name("deps/libsparsix.so");
        let old = std::env::var_os("SPARSIX_OLD_LIBRARY").expect("run this through scripts/bench");
        [current, PathBuf::from(old)].map(|path| Self::open(&path, text))
    }

    fn open(path: &Path, text: &[u8]) -> Self {
        let name = CString::new(path.as_os_str().as_bytes()).unwrap();
        // SAFETY: the name ends in NUL, and loading sparsix runs no code of its own.
        let library = unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_NOW | libc::RTLD_LOCAL) };
        assert!(!library.is_null(), "cannot load {}", path.display());
        let mut release = Self { library, text: null_mut() };
        call!(release, c"sparsix_text_borrow", text.as_ptr() => *const u8, text.len() => usize, 1 => usize, &raw mut release.text => *mut Handle);
        release
    }

    fn function(&self, name: &CStr) -> Handle {
        // SAFETY: the library is open.
        let function = unsafe { libc::dlsym(self.library, name.as_ptr()) };
        assert!(!function.is_null(), "no {name:?}");
        function
    }

    fn free(&self, name: &CStr, handle: Handle) {
        // SAFETY: each `_free` function takes its handle, which is not used again.
        unsafe { std::mem::transmute::<Handle, unsafe extern "C" fn(Handle)>(self.function(name))(handle) }
    }

    /// The seconds for a default index.
    fn index(&self) -> f64 {
        let mut index = null_mut();
        let built = once(
            || call!(self, c"sparsix_lce_build", self.text => Handle, 0 => usize, null() => *const c_void, &raw mut index => *mut Handle),
        );
        self.free(c"sparsix_lce_free", index);
        built.seconds
    }

    /// The suffix and LCP arrays of some suffixes, and the seconds for them.
    fn sort(&self, suffixes: Suffixes) -> Measured<[Vec<u32>; 2]> {
        let mut selection = null_mut();
        let out = &raw mut selection;
        let count = match suffixes {
            Suffixes::Every(step, length) => {
                call!(self, c"sparsix_selection_strided", self.text => Handle, 0 => usize, step => usize, out => *mut Handle);
                length.div_ceil(step)
            }
            Suffixes::Listed(list) => {
                call!(self, c"sparsix_selection_list", self.text => Handle, list.as_ptr() => *const usize, 8 => usize, list.len() => usize, out => *mut Handle);
                list.len()
            }
        };
        let sorted = once(|| {
            let (mut suffixes, mut lcps, mut written) = (vec![0; count], vec![0; count], 0);
            call!(self, c"sparsix_sort", selection => Handle, 0 => u32, null() => *const c_void, 4 => usize, count => usize,
                suffixes.as_mut_ptr() => *mut u32, lcps.as_mut_ptr() => *mut u32, &raw mut written => *mut usize);
            [suffixes, lcps]
        });
        self.free(c"sparsix_selection_free", selection);
        sorted
    }
}

impl Drop for Release {
    fn drop(&mut self) {
        self.free(c"sparsix_text_free", self.text);
    }
}

pub fn against_old_release(input: &Input, report: &mut Report) {
    if !input.is_real() {
        return;
    }
    let [now, old] = &Release::both(&input.bytes);
    let [ours, theirs] = rounds(7, [&|| now.index(), &|| old.index()]);
    let mut cells = vec![("Text", input.name.to_owned()), ("LCE build", at_most(ours.over(&theirs), 1.0))];
    let length = input.bytes.len();
    for (name, suffixes, count) in [
        ("Step 1", Suffixes::Every(1, length), 1),
        ("Step 3", Suffixes::Every(3, length), 1),
        ("Step 64", Suffixes::Every(64, length), 5),
        ("List of n/16", Suffixes::Listed(&random_positions(input, 16)), 3),
        ("List of n/1000", Suffixes::Listed(&random_positions(input, 1000)), 11),
    ] {
        let earlier = RefCell::new(None);
        let checked = |release: &Release| {
            let run = release.sort(suffixes);
            assert!(earlier.borrow().as_ref().is_none_or(|arrays| *arrays == run.value), "different arrays");
            earlier.replace(Some(run.value));
            run.seconds
        };
        let [ours, theirs] = rounds(count, [&|| checked(now), &|| checked(old)]);
        cells.push((name, at_most(ours.over(&theirs), 1.0)));
    }
    report.row("The time of a build and of sorts with LCP, over the old release's", &cells);
}
