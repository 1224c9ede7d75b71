//! The DNA builder against a letter-by-letter model.

use sparsix::{Dna, DnaBuilder, Error, Locus, Strand};

use crate::support::texts::Rng;

fn code(letter: u8) -> u8 {
    match letter.to_ascii_uppercase() {
        b'A' => 0,
        b'C' => 1,
        b'G' => 2,
        b'T' | b'U' => 3,
        _ => Dna::NO_BASE,
    }
}

fn random_sequence(rng: &mut Rng) -> Vec<u8> {
    let (len, others) = (rng.pick(&[0, 1, 31, 32, 33, 200, 2500]), rng.pick(&[2, 50, 100_000]));
    let letter = |_| if rng.below(others) == 0 { rng.pick(b"NnRyX-.*") } else { rng.pick(b"ACGTUacgtu") };
    (0..len).map(letter).collect()
}

#[test]
fn every_position_holds_its_letter_and_leads_back_to_it() {
    for seed in 0..200 {
        let (mut rng, mut builder, both_strands) = (Rng(seed), DnaBuilder::new(), seed % 2 == 1);
        let sequences: Vec<Vec<u8>> = (0..rng.below(6)).map(|_| random_sequence(&mut rng)).collect();
        let mut expected = Vec::new();
        for (sequence, letters) in sequences.iter().enumerate() {
            builder.begin().unwrap();
            letters.chunks(rng.pick(&[1, 7, 80, 5000])).for_each(|piece| builder.append(piece).unwrap());
            assert_eq!(builder.append("ACGT\n"), Err(Error::Letter));
            let locus = |offset| Locus { sequence, offset, strand: Strand::Forward };
            expected
                .extend(letters.iter().enumerate().map(|(offset, &letter)| (code(letter), locus(offset))));
        }
        for at in (0..expected.len()).rev().filter(|_| both_strands) {
            let (code, locus) = expected[at];
            expected
                .push((if code < 4 { 3 - code } else { code }, Locus { strand: Strand::Reverse, ..locus }));
        }
        let dna = builder.finish(both_strands).unwrap();
        let text = dna.text();
        assert_eq!(
            (text.len(), text.symbol_bits(), dna.sequence_count()),
            (expected.len(), 2, sequences.len())
        );
        assert!(
            sequences
                .iter()
                .enumerate()
                .all(|(at, letters)| dna.sequence(at).unwrap().len() == letters.len())
        );
        for (at, &(code, locus)) in expected.iter().enumerate() {
            assert_eq!(dna.locate(at, 1), Ok(locus));
            assert_eq!(text.locate(at).ok().and(text.get(at)), (code < 4).then_some(code.into()));
            let Some(&(next_code, next)) = expected.get(at + 1) else { continue };
            let is_one_strand = (next.sequence, next.strand) == (locus.sequence, locus.strand);
            let pair = if locus.strand == Strand::Forward { locus } else { next };
            assert_eq!(dna.locate(at, 2), if is_one_strand { Ok(pair) } else { Err(Error::Range) });
            let matched = usize::from(code < 4) + usize::from(code < 4 && next_code < 4 && is_one_strand);
            assert_eq!(text.match_right(at, [code, next_code]), Ok(matched));
        }
        assert_eq!(
            (dna.locate(text.len(), 1), dna.sequence(sequences.len())),
            (Err(Error::Position), Err(Error::Range))
        );
    }
}

#[test]
fn each_byte_is_encoded_or_refused() {
    for byte in 0..=255_u8 {
        let is_allowed = byte.is_ascii_alphabetic() || b"-.*".contains(&byte);
        let mut letters = [byte; 70];
        assert_eq!(Dna::encode(&mut letters), if is_allowed { Ok(()) } else { Err(Error::Letter) });
        assert_eq!(letters, [if is_allowed { code(byte) } else { byte }; 70]);
    }
    let mut codes = *b"AACGuN";
    Dna::encode(&mut codes).unwrap();
    Dna::reverse_complement(&mut codes);
    assert_eq!(codes, [Dna::NO_BASE, 0, 1, 2, 3, 3]);
}

#[test]
fn letters_without_a_begin_start_the_first_sequence() {
    let mut builder = DnaBuilder::new();
    builder.append("GATTACA").unwrap();
    assert_eq!(builder.finish(false).unwrap().sequence(0), Ok(0..7));
}
