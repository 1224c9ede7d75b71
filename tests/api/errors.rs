//! The errors that bad arguments give.

use std::ops::ControlFlow::Continue;

use sparsix::{Bound, Error, Lce, Options, Partition, Sst, Text};

#[test]
fn bad_texts_name_their_cause() {
    let words = [0_u64; 4];
    let bytes: &[u8] = bytemuck::cast_slice(&words);
    assert_eq!(Text::from_bytes(bytes, 3).unwrap_err(), Error::SymbolSize);
    assert_eq!(Text::from_bytes(&bytes[..6], 4).unwrap_err(), Error::PartialSymbol);
    assert_eq!(Text::from_bytes(&bytes[1..9], 2).unwrap_err(), Error::Misaligned);
    assert_eq!(Text::new(bytes).match_right(0, [1_u16]), Err(Error::SymbolMismatch));
    assert_eq!(Text::new(bytes).match_left(33, "a"), Err(Error::Position));
    assert_eq!(Error::Tau.to_string(), "tau must be 0 (the default) or at least 4");
}

#[test]
fn bad_arguments_name_their_cause() {
    let (text, options) = (Text::new(b"mississippi"), Options::new());
    for tau in 1..4 {
        assert_eq!(Partition::build(&text, tau, &options).unwrap_err(), Error::Tau);
        assert_eq!(Lce::build(&text, tau, &options).unwrap_err(), Error::Tau);
    }
    let set = Partition::build(&text, 4, &options).unwrap();
    assert_eq!(set.successor(12), Err(Error::Position));
    assert_eq!(set.read_positions(set.len(), &mut [0]), Err(Error::Range));

    let (index, mut lengths) = (Lce::build(&text, 0, &options).unwrap(), [9, 9]);
    assert_eq!(index.query(0, 12), Err(Error::Position));
    assert_eq!(index.compare(0..12, 0..1), Err(Error::Range));
    for outside in [12, usize::MAX / 2 + 5, usize::MAX] {
        assert_eq!(index.query_batch(&[1, 2], &[4, outside], &mut lengths), Err(Error::Position));
    }
    assert_eq!(index.query_batch(&[1], &[4, 5], &mut lengths), Err(Error::LengthMismatch));
    assert_eq!(lengths, [9, 9]);

    assert_eq!(Sst::build(&text, &[3, 11], &options).unwrap_err(), Error::Position);
    assert_eq!(Sst::build_strided(&text, 0, &options).unwrap_err(), Error::Step);
    let tree = Sst::build(&text, &[1, 4], &options).unwrap();
    assert_eq!((tree.leaf(2), tree.position_leaf(11)), (Err(Error::Range), Err(Error::Position)));
    assert_eq!(tree.find([1_u32]), Err(Error::SymbolMismatch));
    assert_eq!(tree.mems("miss", 3, |_| Continue(())), Err(Error::NotStrided));
    let tree = Sst::build_strided(&text, 3, &options).unwrap();
    assert_eq!(tree.mems("miss", 2, |_| Continue(())), Err(Error::TooShort));
    assert_eq!(tree.occurrences("is", |_| Continue(())), Err(Error::TooShort));
    assert_eq!(Sst::build_strided(&text, usize::MAX, &options).unwrap().len(), 1);

    assert_eq!(Lce::tau_for_budget(1 << 30, 1000, Bound::Typical, &options), Err(Error::Budget));
    assert_eq!(Lce::peak_bytes(usize::MAX, 0, Bound::WorstCase, &options), Err(Error::LengthOverflow));
}
