//! Compresses an output as its input was.

use std::io::{self, BufWriter, Write};

use lzma_rust2::{XzOptions, XzWriter};
use ruzstd::encoding::{CompressionLevel, compress_to_vec};
use sparsix::Compression;

const BUFFER_BYTES: usize = 1 << 18;
/// The default of `xz`, which is 6, takes several times as long.
const XZ_PRESET: u32 = 3;
/// The content of a frame.
const FRAME_BYTES: usize = 1 << 24;

type Fill<'a> = &'a mut dyn FnMut(&mut dyn Write) -> io::Result<()>;

/// Gives `file` what `fill` writes, in this `compression`.
pub fn through(compression: Option<Compression>, file: &mut dyn Write, fill: Fill) -> io::Result<()> {
    match compression {
        None => buffered(file, fill).map(drop),
        Some(Compression::Gzip) => {
            buffered(flate2::write::GzEncoder::new(file, flate2::Compression::default()), fill)?.try_finish()
        }
        Some(Compression::Bzip2) => {
            buffered(bzip2::write::BzEncoder::new(file, bzip2::Compression::best()), fill)?.try_finish()
        }
        Some(Compression::Xz) => in_frames(xz_frame, file, fill),
        Some(Compression::Zstandard) => {
            in_frames(|content| Ok(compress_to_vec(content, CompressionLevel::Fastest)), file, fill)
        }
        Some(other) => Err(io::Error::other(format!("there is no compressor for {other:?}"))),
    }
}

fn buffered<W: Write>(out: W, fill: Fill) -> io::Result<W> {
    let mut buffer = BufWriter::with_capacity(BUFFER_BYTES, out);
    fill(&mut buffer)?;
    buffer.into_inner().map_err(io::IntoInnerError::into_error)
}

type Compress = fn(&[u8]) -> io::Result<Vec<u8>>;

fn in_frames(compress: Compress, file: &mut dyn Write, fill: Fill) -> io::Result<()> {
    buffered(Frames { compress, file, content: Vec::new() }, fill)?.end_frame()
}

fn xz_frame(content: &[u8]) -> io::Result<Vec<u8>> {
    /// A header, an index of no blocks, and a footer. For no content, the compressor writes a damaged stream.
    const EMPTY: &[u8] =
        b"\xfd7zXZ\0\0\x01\x69\x22\xde\x36\0\0\0\0\x1c\xdf\x44\x21\x90\x42\x99\x0d\x01\0\0\0\0\x01YZ";
    if content.is_empty() {
        return Ok(EMPTY.to_vec());
    }
    let mut writer = XzWriter::new(Vec::new(), XzOptions::with_preset(XZ_PRESET))?;
    writer.write_all(content)?;
    writer.finish()
}

/// A series of *frames*, each of which is a compressed file of its own. It serves compressors that need all their input
/// at once.
struct Frames<'a> {
    compress: Compress,
    file: &'a mut dyn Write,
    content: Vec<u8>,
}

impl Frames<'_> {
    fn end_frame(&mut self) -> io::Result<()> {
        let frame = (self.compress)(&self.content)?;
        self.content.clear();
        self.file.write_all(&frame)
    }
}

impl Write for Frames<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.content.len() == FRAME_BYTES {
            self.end_frame()?;
        }
        let count = bytes.len().min(FRAME_BYTES - self.content.len());
        self.content.extend_from_slice(&bytes[..count]);
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
