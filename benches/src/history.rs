//! This library and its first release, side by side. Both are loaded as shared libraries, and called through the C ABI.

use std::ffi::{CStr, CString, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::ptr::{null, null_mut};

use crate::measure::once;

type Handle = *mut c_void;

/// A library with one text.
pub struct Release {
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
    /// The current library and the first release, which `scripts/bench` names in the environment. They borrow `text`,
    /// which must outlive them.
    pub fn both(text: &[u8]) -> [Self; 2] {
        let current = std::env::current_exe().unwrap().with_file_name("deps/libsparsix.so");
        let first = std::env::var_os("SPARSIX_FIRST_RELEASE").expect("run this through scripts/bench");
        [current, PathBuf::from(first)].map(|path| Self::open(&path, text))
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

    /// Builds a default index, and returns the seconds for that and what `then` makes of it.
    pub fn with_index<R>(
        &self,
        then: impl FnOnce(&dyn Fn(&[usize], &[usize], &mut [usize])) -> R,
    ) -> (f64, R) {
        let mut index = null_mut();
        let built = once(
            || call!(self, c"sparsix_lce_build", self.text => Handle, 0 => usize, null() => *const c_void, &raw mut index => *mut Handle),
        );
        type Query = unsafe extern "C" fn(Handle, usize, usize, *mut usize) -> i32;
        // SAFETY: that is the type in the header.
        let query = unsafe { std::mem::transmute::<Handle, Query>(self.function(c"sparsix_lce_query")) };
        let result = then(&|i, j, out| {
            for ((&i, &j), out) in i.iter().zip(j).zip(out) {
                // SAFETY: the index is alive. The caller checks the answers, so a failure shows.
                unsafe { query(index, i, j, out) };
            }
        });
        self.free(c"sparsix_lce_free", index);
        (built.seconds, result)
    }

    /// The seconds for a tree of `positions`.
    pub fn tree(&self, positions: &[usize]) -> f64 {
        let mut tree = null_mut();
        let built = once(|| {
            call!(self, c"sparsix_sst_build", self.text => Handle, positions.as_ptr() => *const usize, positions.len() => usize, null() => *const c_void, &raw mut tree => *mut Handle);
        });
        self.free(c"sparsix_sst_free", tree);
        built.seconds
    }
}

impl Drop for Release {
    fn drop(&mut self) {
        self.free(c"sparsix_text_free", self.text);
    }
}
