//! Any bytes must give records or a message, and the same ones whether they arrive at once or a few at a time. The
//! records, written out plainly, must then be read back unchanged.

#![no_main]

use sparsix::{Alphabet, Batch, Error, FileError, Reader};

/// A few compressed bytes can stand for gigabytes, so only the first batch is read.
fn first_batch(
    bytes: &[u8],
    piece_size: usize,
    alphabet: Alphabet,
) -> Result<(Batch, Vec<String>), FileError> {
    let mut reader = Reader::from_pieces(bytes, piece_size, alphabet)?;
    let mut batch = Batch::new();
    reader.next_batch(&mut batch)?;
    Ok((batch, reader.warnings().map(String::from).collect()))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let alphabet = [Alphabet::Nucleotides, Alphabet::Acgt, Alphabet::Letters][bytes.len() % 3];
    let whole = first_batch(bytes, usize::MAX, alphabet);
    let cut = first_batch(bytes, 1 + bytes.len() % 5, alphabet);
    // A decoder that gets more bytes at once can notice damage some lines sooner.
    let is_damaged =
        |outcome: &Result<_, FileError>| outcome.as_ref().is_err_and(|e| e.error() == Error::Damaged);
    if is_damaged(&whole) || is_damaged(&cut) {
        assert!(whole.is_err() && cut.is_err());
        return;
    }
    assert_eq!(whole, cut);

    let Ok((batch, _)) = whole else { return };
    // The comment keeps a sequence that spells ORIGIN from being skipped, and the first one hides any magic number.
    let records = batch.iter().flat_map(|(name, letters)| [b">", name, b"\n;\n", letters, b"\n"]);
    let fasta: Vec<u8> = [&[b';'; 512][..], b"\n"].into_iter().chain(records).flatten().copied().collect();
    assert_eq!(first_batch(&fasta, usize::MAX, alphabet).unwrap().0, batch);
});
