//! Packed texts with records: their reads, their sets and every query of their index, against a naive model.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

mod case;

use sparsix::{Lce, Partition};
use support::storage::Model;
use support::texts::Rng;
use support::{Sample, common_prefix, common_suffix, lce};

const PAIRS: usize = 20;

fn check_text(model: &Model, i: usize, j: usize) {
    let text = &model.text;
    assert_eq!(text.get(i), model.symbols.get(i).copied());
    let record = model.records.iter().position(|record| record.contains(&i));
    assert_eq!(text.locate(i).ok(), record.map(|record| (record, i - model.records[record].start)));

    let after = Sample::new(&model.symbols[j..], text.symbol_size());
    assert_eq!(text.match_right(i, after.text()), Ok(common_prefix(model.suffix(i), &after.symbols)));
    let before = Sample::new(&model.symbols[..j], text.symbol_size());
    assert_eq!(text.match_left(i, before.text()), Ok(common_suffix(model.before(i), &before.symbols)));
}

fn check_index(rng: &mut Rng, model: &Model, index: &Lce, i: usize, j: usize) {
    let (a, b) = (model.suffix(i), model.suffix(j));
    let length = common_prefix(a, b);
    assert_eq!(index.query(i, j), Ok(length));
    let cap = rng.below(400);
    assert_eq!(index.query_capped(i, j, cap), Ok(length.min(cap)));

    // Going left from where the symbols stop agreeing, whatever the records, gives long answers.
    let reach = common_prefix(&model.symbols[i..], &model.symbols[j..]);
    let left = common_suffix(model.before(i + reach), model.before(j + reach));
    assert_eq!(index.query_left(i + reach, j + reach), Ok(left));

    let mismatches = rng.below(4);
    let shorter = a.len().min(b.len());
    let one_too_many = (0..shorter).filter(|&at| a[at] != b[at]).nth(mismatches);
    assert_eq!(index.query_with_mismatches(i, j, mismatches), Ok(one_too_many.unwrap_or(shorter)));

    let len = model.symbols.len();
    assert_eq!(index.compare(i..len.min(i + cap), j..len), Ok(a[..a.len().min(cap)].cmp(b)));
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((model, tau, options, mut rng)) = case::decode_model(data) else { return };
    let set = Partition::build(&model.text, tau, &options).unwrap();
    assert!(set.iter().eq(Partition::build(&model.plain().text(), tau, &options).unwrap().iter()));

    let index = Lce::from_partition(&set, &options).unwrap();
    let (i, j): (Vec<usize>, Vec<usize>) = lce::pairs(&mut rng, &model.symbols, PAIRS).into_iter().unzip();
    let mut batch = vec![0; i.len()];
    index.query_batch(&i, &j, &mut batch).unwrap();
    for ((i, j), length) in i.into_iter().zip(j).zip(batch) {
        assert_eq!(length, common_prefix(model.suffix(i), model.suffix(j)));
        check_text(&model, i, j);
        check_index(&mut rng, &model, &index, i, j);
    }
});
