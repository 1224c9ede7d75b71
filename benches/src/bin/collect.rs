//! Prints the repeated ranges of a file as `sparsix repeats --collect` does, for `benches/repeats.py`.
//!
//! `collect METHOD SYMBOL_SIZE LENGTH FILE`. The method `libsais` is the baseline: the suffix array, its PLCP array and
//! a scan. The method `sparsix` calls the library, since the program has no symbols of 2 bytes. The method `serial`
//! prints the serial share of that call in place of its ranges, from a rehearsal for two threads.

use std::error::Error;
use std::io::{BufWriter, Write};
use std::ops::ControlFlow::Continue;

use libsais_sys::libsais::{libsais, libsais_plcp};
use libsais_sys::libsais16::{libsais16, libsais16_plcp};
use sparsix::{Options, RepeatMode, Text, serial_share};

const USAGE: &str = "usage: collect libsais|sparsix|serial 1|2 LENGTH FILE";

fn by_libsais(text: &Text, length: usize) -> Result<Vec<[usize; 2]>, Box<dyn Error>> {
    let (n, bytes, no_counts) = (i32::try_from(text.len())?, text.as_bytes().as_ptr(), std::ptr::null_mut());
    let (mut suffixes, mut lcps) = (vec![0; text.len()], vec![0; text.len()]);
    // SAFETY: the text is aligned, all buffers have `n` entries, and each second call gets the text's suffix array.
    let statuses = unsafe {
        let (suffixes, lcps) = (suffixes.as_mut_ptr(), lcps.as_mut_ptr());
        if text.symbol_size() == 1 {
            [libsais(bytes, suffixes, n, 0, no_counts), libsais_plcp(bytes, suffixes, lcps, n)]
        } else {
            [
                libsais16(bytes.cast(), suffixes, n, 0, no_counts),
                libsais16_plcp(bytes.cast(), suffixes, lcps, n),
            ]
        }
    };
    assert_eq!(statuses, [0, 0]);

    let mut marks = vec![0_u64; text.len().div_ceil(64)];
    for pair in suffixes.windows(2) {
        if lcps[pair[1] as usize] as usize >= length {
            pair.iter().for_each(|&start| marks[start as usize / 64] |= 1 << (start % 64));
        }
    }
    let mut ranges: Vec<[usize; 2]> = Vec::new();
    for start in (0..text.len()).filter(|start| marks[start / 64] >> (start % 64) & 1 == 1) {
        match ranges.last_mut() {
            Some([_, end]) if *end >= start => *end = start + length,
            _ => ranges.push([start, start + length]),
        }
    }
    Ok(ranges)
}

fn by_sparsix(text: &Text, length: usize, threads: usize) -> Result<Vec<[usize; 2]>, Box<dyn Error>> {
    let mut ranges = Vec::new();
    text.repeats(length, RepeatMode::AllCopies, 0, &Options::new().threads(threads), |next| {
        ranges.extend_from_slice(next);
        Continue(())
    })?;
    Ok(ranges)
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (method, symbol_size, length, path) = match &arguments[..] {
        [method, size, length, path] if size == "1" || size == "2" => {
            (method, size.parse()?, length.parse()?, path)
        }
        _ => Err(USAGE)?,
    };
    // SAFETY: nothing writes to the benchmark's texts.
    let text = unsafe { Text::map(path, symbol_size) }?;
    let ranges = match method.as_str() {
        "libsais" => by_libsais(&text, length)?,
        "sparsix" => by_sparsix(&text, length, 1)?,
        "serial" => {
            // The first search brings the text into memory.
            by_sparsix(&text, length, 1)?;
            println!("{}", serial_share(2, || assert!(by_sparsix(&text, length, 2).is_ok())));
            return Ok(());
        }
        _ => Err(USAGE)?,
    };
    let mut out = BufWriter::new(std::io::stdout().lock());
    writeln!(out, "out")?;
    for [start, end] in ranges {
        writeln!(out, "{start} {end}")?;
    }
    Ok(out.flush()?)
}
