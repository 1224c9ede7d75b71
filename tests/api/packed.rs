//! Packed texts against the same symbols held a byte each.

use std::path::Path;

use sparsix::{BitOrder, Error, Lce, Options, Partition, Sst, Stage, Text};

use crate::support::storage::{LAYOUTS, Model, pack};
use crate::support::texts::{Rng, hostile, mixed, noise, repeat};
use crate::support::{Sample, common_prefix, common_suffix, lce, options, tree};

#[test]
fn reads_and_compares_at_every_offset_around_a_word() {
    let mut rng = Rng(0);
    for layout @ (bits, order) in LAYOUTS {
        let motif = noise(&mut rng, 7, &Vec::from_iter(0..1 << bits));
        for (first, len) in
            (0..36).flat_map(|first| [0, 1, 7, 15, 16, 17, 31, 32, 33, 65, 300, 700].map(|len| (first, len)))
        {
            let mut symbols = repeat(&motif, len);
            symbols.get_mut(rng.below(len + 1)).into_iter().for_each(|symbol| *symbol ^= 1);
            let bytes = pack(&symbols, first, layout);
            let text = Text::from_packed(&bytes, first, len, bits, order).unwrap();
            assert!((0..=len).map(|at| text.get(at)).eq(symbols.iter().copied().map(Some).chain([None])));
            for _ in 0..8 {
                let at = rng.below(len + 1);
                let mut read = vec![0xAA_u8; rng.below(len - at + 1)];
                text.read(at, &mut read).unwrap();
                assert!(read.iter().zip(&symbols[at..]).all(|(&read, &symbol)| u64::from(read) == symbol));

                let other = (at % 7 + 7 * rng.below(4)).min(len);
                let (after, before) = (&symbols[other..], &symbols[..len - (len - at) % 7]);
                for form @ (bits, order) in LAYOUTS.into_iter().filter(|other| other.0 >= bits) {
                    let skip = rng.below(9);
                    let (right, left) = (pack(after, skip, form), pack(before, skip, form));
                    let right = Text::from_packed(&right, skip, after.len(), bits, order).unwrap();
                    let left = Text::from_packed(&left, skip, before.len(), bits, order).unwrap();
                    assert_eq!(text.match_right(at, right), Ok(common_prefix(&symbols[at..], after)));
                    assert_eq!(text.match_left(at, left), Ok(common_suffix(&symbols[..at], before)));
                }
                let [right, left] = [after, before].map(|symbols| Sample::new(symbols, 1));
                assert_eq!(text.match_right(at, right.text()), Ok(common_prefix(&symbols[at..], after)));
                assert_eq!(text.match_left(at, left.text()), Ok(common_suffix(&symbols[..at], before)));
            }
        }
    }
}

#[test]
fn a_value_that_the_text_cannot_hold_matches_nothing() {
    let text = Text::from_packed(&[0; 30], 0, 120, 2, BitOrder::LowFirst).unwrap();
    for (at, value) in (0..40).zip([4, 16, 128, 252].into_iter().cycle()) {
        let mut pattern = [0_u8; 40];
        pattern[at] = value;
        assert_eq!((text.match_right(3, pattern), text.match_left(90, pattern)), (Ok(at), Ok(39 - at)));
    }
}

fn check_against_bytes(rng: &mut Rng, model: &Model, tau: usize, options: &Options) {
    let plain = model.plain();
    let [packed_set, set] = [&model.text, &plain.text()].map(|text| {
        let set = Partition::build(text, tau, options).unwrap();
        (Vec::from_iter(set.iter()), set.len_after(Stage::Refine), set.len_after(Stage::Filter))
    });
    assert!(packed_set == set, "{:?}, tau {tau}", model.text);
    lce::check(rng, &model.symbols, &Lce::build(&model.text, tau, options).unwrap(), 150);
}

#[test]
fn sets_indexes_and_trees_are_those_of_the_bytes() {
    for seed in 0..240 {
        let mut rng = Rng(seed as u64);
        let tau = rng.pick(&[4, 20, 64, 141, 700]);
        let len = rng.below(30 * tau.min(200));
        let symbols = mixed(&mut rng, len, tau);
        let model = Model::new(&mut rng, &symbols, [2, 4][seed / 16 % 2], None);
        check_against_bytes(&mut rng, &model, tau, &options(seed));
        let step = 1 + len / 300;
        let built = Sst::build_strided(&model.text, step, &options(seed)).unwrap();
        tree::check_arrays(&model.symbols, &Vec::from_iter((0..len).step_by(step)), &built);
    }
}

#[test]
fn long_hostile_texts_give_the_sets_of_the_bytes() {
    let mut rng = Rng(0);
    for (choice, (_, symbols, _)) in hostile(70_000, 6000).into_iter().enumerate() {
        let model = Model::new(&mut rng, &symbols, [2, 4][choice % 2], None);
        check_against_bytes(&mut rng, &model, 6000, &options(choice));
    }
}

#[test]
fn a_file_is_mapped_from_an_offset() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("packed.2bit");
    std::fs::write(&path, [0xFF, 0xFF, 0xFF, 0b00_01_10_11, 0b10_00_00_00]).unwrap();
    // SAFETY: nothing else writes the file.
    let map = |offset, length| unsafe { Text::map_packed(&path, offset, 1, length, 2, BitOrder::HighFirst) };
    let (text, mut symbols) = (map(3, 4).unwrap(), [0_u8; 4]);
    text.read(0, &mut symbols).unwrap();
    assert_eq!((symbols, text.symbol_size(), text.symbol_bits()), ([1, 2, 3, 2], 1, 2));
    assert_eq!((text.packing(), text.as_bytes().len()), (Some((1, BitOrder::HighFirst)), 2));
    assert_eq!([map(3, 8).err(), map(6, 0).err()], [Some(Error::Truncated); 2]);
    assert_eq!(map(usize::MAX, 4).err(), Some(Error::LengthOverflow));
}

#[test]
fn each_bad_argument_has_its_own_error() {
    let borrow = |first, length, bits| Text::from_packed(&[0; 4], first, length, bits, BitOrder::LowFirst);
    assert_eq!([0, 1, 3, 8].map(|bits| borrow(0, 1, bits).err()), [Some(Error::SymbolBits); 4]);
    assert_eq!(
        [borrow(usize::MAX, 1, 2).err(), borrow(0, 1 << 62, 4).err()],
        [Some(Error::LengthOverflow); 2]
    );
    assert_eq!(borrow(1, 16, 2).err(), Some(Error::Truncated));
    let text = borrow(0, 16, 2).unwrap();
    assert_eq!(text.read(15, &mut [0_u8; 2]), Err(Error::Position));
    assert_eq!(text.read(0, &mut [0_u16; 2]), Err(Error::SymbolMismatch));
}
