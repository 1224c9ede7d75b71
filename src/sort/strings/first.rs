//! The items and keys of the first round, which reads the text in order and so most cheaply.
//!
//! Bits that are the same in every symbol say nothing. Without them a key can hold more than a word of
//! symbols: 16 of DNA. That spares most suffixes a second, random, visit to the text.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::items::{AHEAD, Item};
use super::round::Keys;
use crate::base::{Job, LargeArray, Uint, memory};
use crate::error::Result;
use crate::simd::dispatch;
use crate::text::{Packing, Symbols};

/// The suffixes that tell whether packing is worth a try.
const SAMPLE: usize = 64;

/// For the suffixes at `position(0) < ... < position(count - 1)`.
pub(super) fn items<P: Uint>(
    job: Job,
    text: Symbols,
    count: usize,
    position: impl Fn(usize) -> usize + Sync,
) -> Result<(LargeArray<Item<P>>, Keys)> {
    let item = |index: usize, key: u64| Item { key, value: [position(index), index].map(P::new) };
    let fetch = |index: usize| {
        let ahead = position((index + AHEAD).min(count - 1));
        text.prefetch(ahead);
        text.prefetch(ahead + 2 * text.per_word() - 1);
    };
    let whole = Keys::Prefix { packing: Packing::whole(text), depth: 0, group_len: count };
    let sample = (0..count).step_by(count / SAMPLE + 1).map(&position);
    let varying = sample.fold(0, |bits, at| bits | Packing::varying_bits(text, at));
    if Packing::new(text, varying).is_none() {
        let plain = |index| {
            fetch(index);
            item(index, text.key(position(index)))
        };
        return Ok((job.tabulate(count, plain)?, whole));
    }

    // Each item first holds two words of its suffix, until the bits that vary are known.
    let mut items = memory::large_zeros::<Item<P>>(count)?;
    let varying = AtomicU64::new(0);
    job.uncounted().for_chunks(&mut items, |start, chunk| {
        let mut bits = 0;
        for (index, item) in (start..).zip(chunk) {
            fetch(index);
            let at = position(index);
            item.key = text.key(at);
            bytemuck::bytes_of_mut(&mut item.value)[..8]
                .copy_from_slice(&text.key(at + text.per_word()).to_le_bytes());
            bits |= Packing::varying_bits(text, at);
        }
        varying.fetch_or(bits, Relaxed);
        Ok(())
    })?;
    let packing = Packing::new(text, varying.into_inner());
    let packer = packing.map(Packing::packer);
    job.uncounted().for_chunks(&mut items, |start, chunk| {
        if let Some(pack) = packer {
            let second = |item: &Item<P>| bytemuck::pod_read_unaligned(&bytemuck::bytes_of(&item.value)[..8]);
            dispatch!(job.isa, _cpu => for item in &mut *chunk {
                item.key = pack(item.key, second(item));
            });
        }
        (start..).zip(chunk).for_each(|(index, slot)| *slot = item(index, slot.key));
        Ok(())
    })?;
    Ok((items, packing.map_or(whole, |packing| Keys::Prefix { packing, depth: 0, group_len: count })))
}
