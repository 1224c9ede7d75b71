//! Formats 3 and 4: each kind of structure over packed texts and records, damaged, and then opened without its
//! checksums. Every query on what opens must stay in bounds and end.
//!
//! The first byte picks a saved structure, and the second the text that it is opened over. The rest are edits.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use std::sync::LazyLock;

use sparsix::{Lce, Matcher, Options, Partition, Sst, Text};
use support::exercise::{HEADER_BYTES, crc, load_and_query};
use support::storage::Model;
use support::texts::{Rng, noise, repeat};

/// Zeros after the saved bytes, so that a header can claim longer arrays and still open.
const SPARE_WORDS: usize = 512;
/// Edits below this offset go to the header and to what describes the text, and the rest anywhere.
const HEADER_EDITS: usize = 1 << 14;
const DESCRIPTION_BYTES: usize = HEADER_BYTES + 24;

struct Saved {
    /// The text that it was built over, and one that only a checksum tells from that.
    texts: [Text<'static>; 2],
    words: Vec<u64>,
}

static SAVED: LazyLock<Vec<Saved>> = LazyLock::new(|| {
    let mut rng = Rng(0);
    let unique = noise(&mut rng, 300, &[0, 1, 2, 3]);
    // The satellite has seeds with many places, which a matcher keeps in a tree.
    let mut satellite = repeat(&unique[..5], 600);
    satellite.iter_mut().step_by(71).for_each(|symbol| *symbol ^= 1);
    let symbols = [repeat(&unique, 700), satellite].concat();
    let reversed = Vec::from_iter(symbols.iter().rev().copied());
    let len = symbols.len();
    let mut saved = Vec::new();
    for (bits, has_records, is_wide) in
        [(2, true, false), (4, false, true), (8, true, true), (8, false, false)]
    {
        let [own, other] = [vec![3..400, 400..900, 950..len], vec![0..0, 100..101, 600..len - 7]];
        let texts = [(&symbols, own), (&reversed, other)].map(|(symbols, records)| {
            Model::new(&mut rng, symbols, bits, has_records.then_some(records)).text
        });
        let text = &texts[0];
        let options = Options::new().force(is_wide, false, false);
        // The structures have the same methods, but share no trait.
        macro_rules! save {
            ($built:expr) => {{
                let structure = $built.unwrap();
                let mut words = vec![0_u64; structure.saved_size() / 8 + SPARE_WORDS];
                structure.save_to_buffer(bytemuck::cast_slice_mut(&mut words)).unwrap();
                saved.push(Saved { texts: texts.clone(), words });
            }};
        }
        save!(Partition::build(text, 40, &options));
        save!(Lce::build(text, 40, &options));
        save!(Sst::build(text, &Vec::from_iter((960..len).step_by(3)), &options));
        save!(Sst::build_strided(text, 3, &options));
        save!(Matcher::build(text, 6, &options));
        save!(Matcher::build(text, 30, &options));
    }
    saved
});

/// Changes a byte, or a run of 32-bit words. The last two bytes of an edit are a value, or a place to copy from.
fn edit(words: &mut [u64], [low, high, operation, value_low, value_high]: [u8; 5]) {
    let offset = usize::from(u16::from_le_bytes([low, high]));
    let value = u16::from_le_bytes([value_low, value_high]);
    let saved_bytes = 8 * (words.len() - SPARE_WORDS);
    let at = offset % if offset < HEADER_EDITS { DESCRIPTION_BYTES } else { saved_bytes };
    let run = at / 4..at / 4 + (1 << (operation / 8 % 8));
    let halves: &mut [u32] = bytemuck::cast_slice_mut(words);
    match operation % 8 {
        0 | 1 => halves[run].fill(value.into()),
        2 => halves[run].fill(!u32::from(value)),
        3 => {
            halves[run].iter_mut().for_each(|half| *half = half.wrapping_add_signed((value_low as i8).into()))
        }
        4 => halves[run].reverse(),
        5 => halves.copy_within(run, usize::from(value) % (saved_bytes / 4)),
        _ => bytemuck::cast_slice_mut::<_, u8>(words)[at] = value_low,
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[structure, choice], edits)) = data.split_first_chunk() else { return };
    let saved = &SAVED[usize::from(structure) % SAVED.len()];
    let mut words = saved.words.clone();
    let edits = edits.as_chunks().0;
    edits.iter().for_each(|&bytes| edit(&mut words, bytes));
    // The header's own checksum is its last word, and is always checked.
    let last = HEADER_BYTES / 8 - 1;
    words[last] = crc(bytemuck::cast_slice(&words[..last]));

    let text = &saved.texts[usize::from(choice % 2)];
    let options = support::options(usize::from(choice / 2 % 3)).threads(1).verify(false);
    let opened = load_and_query(text, bytemuck::cast_slice(&words), &options);
    assert!(opened || !edits.is_empty());
});
