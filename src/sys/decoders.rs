//! Safe forms of the decoders of gzip and bzip2.
//!
//! Both crates are written in Rust and export no symbol. They are used through their interfaces in the style of C,
//! because only those report a failed allocation.

use std::ffi::{CStr, c_int, c_uint};
use std::mem::MaybeUninit;

use libbz2_rs_sys as bzip2;
use libz_rs_sys as zlib;

use crate::error::{Error, Result, ensure};

/// How a call of a decoder ended.
pub(crate) enum Status {
    Unfinished,
    Finished,
    Corrupt(&'static str),
    OutOfMemory,
}

/// What a call of a decoder did.
pub(crate) struct Call {
    pub consumed: usize,
    pub produced: usize,
    pub status: Status,
}

/// As much of the length as a decoder's counter can hold.
fn usable(bytes: &[u8]) -> c_uint {
    bytes.len().try_into().unwrap_or(c_uint::MAX)
}

/// A decoder's state points back at its stream, which therefore needs a fixed address.
fn on_heap<T>(stream: T) -> Result<Vec<T>> {
    let mut room = Vec::new();
    room.try_reserve_exact(1).map_err(|_| Error::OutOfMemory)?;
    room.push(stream);
    Ok(room)
}

/// The decoder of one member of gzip. The vector holds one initialized stream.
pub(crate) struct Gzip(Vec<zlib::z_stream>);

// SAFETY: the stream owns its state, and its pointers to the caller's buffers are used only during `decode`.
unsafe impl Send for Gzip {}
// SAFETY: a shared reference allows nothing.
unsafe impl Sync for Gzip {}

impl Gzip {
    pub fn new() -> Result<Self> {
        /// The largest window, plus 16 to ask for gzip's header.
        const WINDOW_BITS: c_int = 15 + 16;
        let mut stream = on_heap(zlib::z_stream::default())?;
        let size = size_of::<zlib::z_stream>() as c_int;
        // SAFETY: the stream is new, and the version and the size are the crate's own.
        let code =
            unsafe { zlib::inflateInit2_(stream.as_mut_ptr(), WINDOW_BITS, zlib::zlibVersion(), size) };
        ensure(code == zlib::Z_OK, Error::OutOfMemory)?;
        Ok(Self(stream))
    }

    pub fn decode(&mut self, input: &[u8], out: &mut [u8]) -> Call {
        let stream = &mut self.0[0];
        (stream.next_in, stream.avail_in) = (input.as_ptr(), usable(input));
        (stream.avail_out, stream.next_out) = (usable(out), out.as_mut_ptr());
        // SAFETY: the stream is initialized, and its buffers have at least the stated sizes.
        let status = match unsafe { zlib::inflate(stream, zlib::Z_NO_FLUSH) } {
            zlib::Z_OK | zlib::Z_BUF_ERROR => Status::Unfinished,
            zlib::Z_STREAM_END => Status::Finished,
            zlib::Z_MEM_ERROR => Status::OutOfMemory,
            _ if stream.msg.is_null() => Status::Corrupt("failed integrity check"),
            // SAFETY: the crate's messages are static, and end in NUL.
            _ => Status::Corrupt(unsafe { CStr::from_ptr(stream.msg) }.to_str().unwrap_or_default()),
        };
        let (consumed, produced) = (usable(input) - stream.avail_in, usable(out) - stream.avail_out);
        Call { consumed: consumed as usize, produced: produced as usize, status }
    }
}

impl Drop for Gzip {
    fn drop(&mut self) {
        // SAFETY: the stream is initialized, and is not used again.
        unsafe { zlib::inflateEnd(self.0.as_mut_ptr()) };
    }
}

/// The decoder of one member of bzip2. The vector holds one initialized stream.
pub(crate) struct Bzip2(Vec<bzip2::bz_stream>);

// SAFETY: as for `Gzip`.
unsafe impl Send for Bzip2 {}
// SAFETY: as for `Gzip`.
unsafe impl Sync for Bzip2 {}

impl Bzip2 {
    pub fn new() -> Result<Self> {
        // SAFETY: the fields are integers, pointers and optional functions, and zeros ask for the defaults.
        let mut stream = on_heap(unsafe { MaybeUninit::zeroed().assume_init() })?;
        // SAFETY: the stream is new, and stays at its address.
        let code = unsafe { bzip2::BZ2_bzDecompressInit(stream.as_mut_ptr(), 0, 0) };
        ensure(code == bzip2::BZ_OK, Error::OutOfMemory)?;
        Ok(Self(stream))
    }

    pub fn decode(&mut self, input: &[u8], out: &mut [u8]) -> Call {
        let stream = &mut self.0[0];
        (stream.next_in, stream.avail_in) = (input.as_ptr().cast(), usable(input));
        (stream.avail_out, stream.next_out) = (usable(out), out.as_mut_ptr().cast());
        // SAFETY: the stream is initialized, and its buffers have at least the stated sizes.
        let status = match unsafe { bzip2::BZ2_bzDecompress(stream) } {
            bzip2::BZ_OK => Status::Unfinished,
            bzip2::BZ_STREAM_END => Status::Finished,
            bzip2::BZ_MEM_ERROR => Status::OutOfMemory,
            bzip2::BZ_DATA_ERROR_MAGIC => Status::Corrupt("bad header"),
            _ => Status::Corrupt("failed integrity check"),
        };
        let (consumed, produced) = (usable(input) - stream.avail_in, usable(out) - stream.avail_out);
        Call { consumed: consumed as usize, produced: produced as usize, status }
    }
}

impl Drop for Bzip2 {
    fn drop(&mut self) {
        // SAFETY: the stream is initialized, and is not used again.
        unsafe { bzip2::BZ2_bzDecompressEnd(self.0.as_mut_ptr()) };
    }
}
