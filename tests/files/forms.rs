//! Every form of a file gives the records that were written to it.

use sparsix::Alphabet;

use crate::support::*;
use crate::texts::Rng;

fn lines(text: &str, width: usize) -> Vec<&str> {
    text.as_bytes().chunks(width).map(|line| str::from_utf8(line).unwrap()).collect()
}

fn random_text(rng: &mut Rng, letters: &str, length: usize) -> String {
    (0..length).map(|_| char::from(rng.pick(letters.as_bytes()))).collect()
}

fn fastq(rng: &mut Rng, header: &str, letters: &str) -> String {
    let width = rng.pick(&[1, 3, 60, usize::MAX]);
    let qualities = random_text(rng, "I@>+;#1~!", letters.len());
    let again = rng.pick(&["", header]);
    format!(
        "@{header}\n{}\n+{again}\n{}\n",
        lines(letters, width).join("\n"),
        lines(&qualities, width).join("\n")
    )
}

fn fasta(rng: &mut Rng, header: &str, letters: &str) -> String {
    let (before, after) = rng.pick(&[("", ""), ("ORIGIN  \n", "//\n"), (";ACGT > 1\n", "# ACGT\n")]);
    let (start, end) = rng.pick(&[("", ""), ("  61 ", ""), ("\t", " 120"), ("1", " ; ACGT"), ("", " \t")]);
    let blank = rng.pick(&["", "", " ", "\u{a0}\u{200b}"]);
    let line = |line: &&str| format!("{start}{}{end}\n", lines(line, 10).join(blank));
    let body: String = lines(letters, rng.pick(&[1, 7, 80, usize::MAX])).iter().map(line).collect();
    format!("{}>{}{header}\n{before}{body}{after}", rng.pick(&["", " ", "\u{feff}"]), rng.pick(&["", " \t"]))
}

#[test]
fn mixtures_of_all_forms() {
    for seed in 0..600 {
        let rng = &mut Rng(seed);
        let mut expected = Records::new();
        let mut text =
            String::from(rng.pick(&["", "\u{feff}", "My séquences 🧬\n===\n", "\n \n", ";ACGTACGT\n"]));
        for number in 0..1 + rng.below(5) {
            let name = format!("{}{number}", rng.pick(&["r", "é中🧬", "a|b>@"]));
            let header = format!("{name}{}", rng.pick(&["", " a comment", "\tXX:i:1"]));
            let alphabet = rng.pick(&["ACGT", "acgtACGTN", "ACGUACGUacguRYSWKMBDHVXn-.*"]);
            let length = if number == 0 { 200 } else { rng.pick(&[0, 1, 15, 16, 17, 100]) };
            let letters = random_text(rng, alphabet, length);
            text += &if rng.below(2) == 0 {
                fasta(rng, &header, &letters)
            } else {
                fastq(rng, &header, &letters)
            };
            expected.push((name, letters));
        }
        if rng.below(4) == 0 {
            text.pop();
        }
        let text = text.replace('\n', rng.pick(&["\n", "\r\n", "\r", "\n\n", " \n"]));
        let mut bytes = wide_encodings(&text).into_iter().nth(rng.below(12)).unwrap_or(text.into_bytes());
        for _ in 0..rng.pick(&[0, 0, 1, 2]) {
            let (first, second) = bytes.split_at(rng.below(bytes.len()));
            bytes = [gzip(first), gzip(second)].concat();
        }
        let outcome = read(&bytes);
        assert_eq!((outcome.failure, outcome.records), (None, expected), "seed {seed}");
    }
}

#[test]
fn a_record_of_many_buffers() {
    let letters = random_text(&mut Rng(1), "ACGTACGTACGTN", 300_000);
    for width in [61, usize::MAX] {
        let text = format!(">long\n{}\n>next\nA", lines(&letters, width).join("\r\n"));
        let expected = pairs(&[("long", &letters), ("next", "A")]);
        assert_eq!(records(&text), expected);
        assert_eq!(records(gzip(&wide_encodings(&text)[1])), expected);
    }
}

#[test]
fn only_a_name_has_a_limit() {
    let long = "x".repeat(LONGEST_NAME + 10);
    for text in [
        format!(">r {long}\nAC\n"),
        format!("@r\t{long}\nAC\n+r\t{long}\nII\n"),
        format!(">r\nA;{long}\n#{long}\nC\n"),
        format!("#{long}\n;{long}\n@r\nAC\n+\nII\n#{long}"),
    ] {
        assert_eq!(records(text), pairs(&[("r", "AC")]));
    }
    let name = &long[..LONGEST_NAME];
    assert_eq!(records(format!(">{name} and more\nAC")), pairs(&[(name, "AC")]));
}

#[test]
fn other_alphabets_take_any_letter_and_a_header_within_a_line() {
    for alphabet in [Alphabet::Acgt, Alphabet::Letters] {
        let outcome = read_with(b">p\nMKVLe*?\nA>q\nZ", alphabet);
        assert_eq!((outcome.failure, outcome.records), (None, pairs(&[("p", "MKVLe*?A"), ("q", "Z")])));
    }
}

#[test]
fn another_format_can_be_the_title() {
    let gff = "##gff-version 3\nchr1\t.\tgene\t1\t2\t.\t+\t.\tID=g\n##FASTA\n>chr1\nAC\n";
    assert_eq!(records(gff), pairs(&[("chr1", "AC")]));
}
